/** WGS 84, in degrees. */
export interface Point {
  readonly lat: number;
  readonly lon: number;
}

/** Closed: the last point repeats the first. */
export type Ring = readonly Point[];

export interface Polygon {
  readonly kind: 'polygon';
  readonly outer: Ring;
  readonly holes: readonly Ring[];
}

export interface Circle {
  readonly kind: 'circle';
  readonly centre: Point;
  /** 0 makes it a point. */
  readonly radiusMetres: number;
}

export type Shape = Polygon | Circle;
