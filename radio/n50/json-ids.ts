// Tracking areas and base stations as the JSON of N50 has them (TS 29.571, 5.4.4).
import * as z from 'zod';
import { formatPlmn, makeTai, type Plmn, parsePlmn, type Tai, taiParts } from '../../core/cells/ids.ts';
import { isGnb, type Station } from '../../core/cells/stations.ts';

const NG_ENB_KINDS = { MacroNGeNB: 'macro', SMacroNGeNB: 'shortMacro', LMacroNGeNB: 'longMacro' } as const;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
const fromHex = (text: string): number => Number.parseInt(text, 16);

function plmnToJson(plmn: Plmn): object {
  const [mcc, mnc] = formatPlmn(plmn).split('-');
  return { mcc, mnc };
}

export function taiToJson(tai: Tai): object {
  const { plmn, tac } = taiParts(tai);
  return { plmnId: plmnToJson(plmn), tac: hex(tac, 6) };
}

/** Only the cells of gNBs are addressed. */
export function gnbToJson(station: Station): object {
  if (!isGnb(station)) throw new RangeError('it names an eNB, and an AMF is asked only for the cells of gNBs');
  const { plmn, id, bits } = station;
  return { plmnId: plmnToJson(plmn), gNbId: { bitLength: bits, gNBValue: hex(id, Math.ceil(bits / 4)) } };
}

const plmnId = z
  .object({ mcc: z.string().regex(/^\d{3}$/), mnc: z.string().regex(/^\d{2,3}$/) })
  .transform(({ mcc, mnc }) => parsePlmn(`${mcc}-${mnc}`) as Plmn);

export const taiSchema = z
  .object({ plmnId, tac: z.string().regex(/^([\da-f]{2}){2,3}$/i) })
  .transform(({ plmnId, tac }) => makeTai(plmnId, fromHex(tac), 'nr'));

/** A Global RAN Node ID. A node that is neither a gNB nor an ng-eNB has no cells, and is read as `undefined`. */
export const stationSchema = z
  .object({
    plmnId,
    gNbId: z
      .object({ bitLength: z.int().min(22).max(32), gNBValue: z.string().regex(/^[\da-f]{6,8}$/i) })
      .refine(
        ({ bitLength, gNBValue }) => fromHex(gNBValue) < 2 ** bitLength,
        'its value has more bits than its length',
      )
      .optional(),
    ngeNbId: z
      .string()
      .regex(/^[LS]?MacroNGeNB-[\dA-Fa-f]{5,6}$/)
      .optional(),
  })
  .transform(({ plmnId: plmn, gNbId, ngeNbId }): Station | undefined => {
    if (gNbId) return { plmn, id: fromHex(gNbId.gNBValue), bits: gNbId.bitLength };
    const [prefix, id] = ngeNbId?.split('-') ?? [];
    return id ? { plmn, kind: NG_ENB_KINDS[prefix as keyof typeof NG_ENB_KINDS], id: fromHex(id) } : undefined;
  });

/** A list that the rest of its message can do without. One that cannot be read is `null`. */
export const sideList = <T>(item: z.ZodType<T>): z.ZodType<T[] | null | undefined> =>
  z.array(item).nullish().catch(null);

/** The first thing that is wrong with a body. It quotes nothing that the peer wrote. */
export function firstFlaw({ issues: [issue] }: z.ZodError): string {
  return `${issue?.path.join('.') || 'its JSON'} is not as TS 29.518 has it`;
}
