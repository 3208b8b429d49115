import { preview } from '../../../core/alert/preview.ts';
import { readNetwork } from '../../../core/network/read.ts';
import { viewOf } from '../../../core/network/view.ts';
import { cap, checkedValue, NOW, networkFiles } from '../../support/world.ts';

/** Previews messages in the small country under a profile. Its region 01 is also the SAME code 006037. */
export function under(profile, options = {}) {
  const files = networkFiles({ profile, ...options });
  const areas = JSON.parse(files.areas.toString());
  areas.features.push({ ...areas.features[0], properties: { valueName: 'SAME', value: '006037' } });
  const view = viewOf(checkedValue(readNetwork({ ...files, areas: Buffer.from(JSON.stringify(areas)) })));
  return (infos, fields = {}) => preview(Buffer.from(cap({ infos, ...fields })), view, NOW);
}

export const idsOf = ({ broadcasts }) => broadcasts.map(({ messageId }) => messageId);
