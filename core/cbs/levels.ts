/** The values of the CAP parameter `cbc:level`. */
export const LEVELS = [
  'level-1',
  'level-2',
  'level-3',
  'level-4',
  'amber',
  'monthly-test',
  'exercise',
  'operator',
  'local-test',
  'info',
  'etws-earthquake',
  'etws-tsunami',
  'etws-earthquake-tsunami',
  'etws-test',
  'etws-other',
] as const;

export type Level = (typeof LEVELS)[number];

/** The only levels that a message with the status Test may go out under. */
export const TEST_LEVELS: readonly Level[] = ['local-test', 'monthly-test', 'exercise', 'etws-test'];
