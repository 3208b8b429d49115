export interface Topic {
  /** Subscriptions can filter on the attributes. */
  publish(subject: string, message: object, attributes: Readonly<Record<string, string | undefined>>): Promise<void>;
}
