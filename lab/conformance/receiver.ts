// The sender's end of `reportUrl`.
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { CapArea } from '../../core/cap/message.ts';
import { readCap } from '../../core/cap/read.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';

export interface Report {
  readonly at: number;
  readonly xml: string;
  /** `undefined` when it is not readable as CAP. */
  readonly msgType?: string;
  readonly alertId?: string;
  readonly state?: string;
  /** The kinds of the faults that still stand. */
  readonly faults: readonly string[];
  readonly note: string;
  /** The identifiers of the messages that it answers. */
  readonly references: readonly string[];
  readonly areas: readonly CapArea[];
}

export interface Receiver {
  readonly url: string;
  readonly reports: readonly Report[];
  close(): Promise<void>;
}

export async function startReceiver(now: () => number): Promise<Receiver> {
  const reports: Report[] = [];
  const server = createServer((request, response) => {
    buffer(request).then(
      (body) => {
        reports.push(readReport(body, now()));
        response.writeHead(204).end();
      },
      () => response.destroy(),
    );
  });
  return { url: await listenOnLoopback(server), reports, close: () => closeServer(server) };
}

function readReport(body: Buffer, at: number): Report {
  const read = readCap(body);
  const { msgType, code = [], note = '', references = [], infos = [] } = read.ok ? read.value : {};
  const values = (name: string): string[] =>
    code.filter((one) => one.startsWith(`${name}=`)).map((one) => one.slice(name.length + 1));
  return {
    at,
    xml: body.toString(),
    msgType,
    alertId: values('cbc:id')[0],
    state: values('cbc:state')[0],
    faults: values('cbc:fault'),
    note,
    references: references.map(({ identifier }) => identifier),
    areas: infos.flatMap(({ areas }) => areas),
  };
}
