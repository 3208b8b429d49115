// An order as CBSP (TS 48.049, 7.2 and 7.3).
import { PAGE_OCTETS } from '../../core/cbs/coding.ts';
import type { Pool } from '../../core/policy/config.ts';
import type { Order } from '../driver.ts';
import { type CellName, nameOf, WHOLE_BSC } from './cells.ts';
import { BASIC_CHANNEL, HIGH_PRIORITY, type Page } from './elements.ts';
import type { CbspMessage } from './messages.ts';
import { periodField } from './periods.ts';

export function cellsOf({ everywhere, cells }: Order): readonly CellName[] {
  return everywhere ? WHOLE_BSC : Array.from(cells, nameOf);
}

/** Warning Message Content has each page's length after its octets, and CBSP before. */
function pagesOf(content: Uint8Array): Page[] {
  return Array.from({ length: content[0] ?? 0 }, (_, i) => {
    const start = 1 + i * (PAGE_OCTETS + 1);
    return { length: content[start + PAGE_OCTETS] as number, octets: content.subarray(start, start + PAGE_OCTETS) };
  });
}

export function textRequest(order: Order, { periodEncoding }: Pool): CbspMessage<'WriteReplace' | 'Kill'> {
  const { messageId, serial, write } = order;
  const common = { messageId, cells: cellsOf(order), channel: BASIC_CHANNEL };
  if (!write) return { type: 'Kill', ...common, oldSerial: serial };
  const pages = pagesOf(write.broadcast.content);
  return {
    type: 'WriteReplace',
    ...common,
    newSerial: serial,
    oldSerial: write.replaces,
    category: HIGH_PRIORITY,
    period: periodField(write.period, periodEncoding),
    count: write.count,
    pageCount: pages.length,
    dcs: write.broadcast.dcs,
    pages,
  };
}
