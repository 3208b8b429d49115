// Writes the reference and network.schema.json from what the code itself goes by.
import { writeFileSync } from 'node:fs';
import { GENERATED } from '../packaging/reference/generated.ts';

for (const [path, make] of Object.entries(GENERATED)) writeFileSync(new URL(`../${path}`, import.meta.url), make());
