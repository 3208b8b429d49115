import type { Pool } from '../../core/policy/config.ts';
import { makeBsc } from './cbsp/bsc.ts';
import { makeAmf } from './n50/amf.ts';
import type { Role } from './role.ts';
import { RNC } from './sabp/rnc.ts';
import { MME } from './sbcap/mme.ts';

const ROLES: Partial<Record<Pool['protocol'], () => Role>> = {
  sbcap: () => MME,
  n50: makeAmf,
  cbsp: makeBsc,
  sabp: () => RNC,
};

export function roleIn({ protocol }: Pool): Role {
  const make = ROLES[protocol];
  if (!make) throw new Error(`the simulator has no peer that speaks ${protocol}`);
  return make();
}
