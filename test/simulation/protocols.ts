// What differs between the protocols, as the simulated network needs to know it.
import { gridCellOf } from '../../lab/conformance/grid.ts';
import { READERS } from '../../lab/conformance/wire/readers.ts';
import { pack, unpack } from '../../lab/simulator/n50/packed.ts';
import { NRF, RAT_OF } from '../support/generations.ts';
import { trackingAreaOf } from './country.ts';

/** The causes that say "not now". */
export const PASSING_CAUSES = { sbcap: [7, 8, 10, 12], n50: [7, 8, 10, 12], cbsp: [6, 7, 8, 14], sabp: [6, 7, 11] };

export const isController = (protocol) => protocol === 'cbsp' || protocol === 'sabp';

/** The stories and the oracle know a cell by its LTE name, whatever its generation. */
const plainName = (cell) => `293-41-${Number(gridCellOf(cell).split('-')[2]) % 2560}`;

export const ownName = (protocol, cell) =>
  isController(protocol) ? `${RAT_OF[protocol]}:${trackingAreaOf(cell)}-${cell.split('-')[2]}` : cell;

export const withPlainNames = (value) => (value?.cells ? { ...value, cells: value.cells.map(plainName) } : value);

/** For one association. It gives nothing for a message that only keeps the link up. */
export function readerOf(protocol) {
  const read = READERS[protocol]();
  return (direction, bytes) => withPlainNames(read({ direction, bytes }));
}

/** HTTP/2 over an association: each request and reply is one message, and so is each call back. */
export const httpOver = (transport) => ({
  close: async () => undefined,
  async dial(url, amf) {
    const [open, routes] = [new Map(), new Map()];
    const { promise: closed, resolve } = Promise.withResolvers();
    let [lastStream, isClosed] = [0, false];
    const end = (reason) => {
      isClosed = true;
      resolve(reason);
      for (const settle of open.values()) settle(new Error('its stream was closed'));
    };
    const message = (bytes) => {
      const got = unpack(bytes);
      if (got.headers[':method']) routes.get(got.headers[':path'])?.answer(got);
      else open.get(got.stream)?.(got);
    };
    const association = await transport.connect({ ...amf, isNrf: url.origin === NRF.url }, { message, closed: end });
    return {
      closed,
      close() {
        association.close();
        end('the connection was closed');
      },
      async takeCalls(_port, calls) {
        routes.set(`/${routes.size}`, calls);
        return `http://cbc/${routes.size - 1}`;
      },
      request: (request, withinMs) =>
        new Promise((answered, failed) => {
          if (isClosed) throw new Error('the connection was closed');
          const stream = ++lastStream;
          const timer = setTimeout(() => open.get(stream)?.(new Error('it did not come in time')), withinMs);
          open.set(stream, (reply) => {
            clearTimeout(timer);
            open.delete(stream);
            (reply instanceof Error ? failed : answered)(reply);
          });
          association.send(pack({ ...request, stream }));
        }),
    };
  },
});
