import * as z from 'zod';
import { networkFileSchema } from '../policy/config.ts';

/** The text of network.schema.json. It describes the file as it is written, where a key with a default may be left out. */
export function networkJsonSchema(): string {
  const described = networkFileSchema.meta({
    title: 'network.json',
    description: 'The profile, settings, MME pools and senders of a Cell Broadcast Centre',
  });
  // Draft 7 is the newest that editors know in full.
  return `${JSON.stringify(z.toJSONSchema(described, { io: 'input', target: 'draft-7' }), null, 2)}\n`;
}
