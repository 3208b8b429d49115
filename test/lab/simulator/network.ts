// A small network, and a CBC's view of its model.
import { encodePages } from '../../../core/cbs/pages.ts';
import { cellParts, parseCell, parseTai } from '../../../core/cells/ids.ts';
import { makeRoster } from '../../../core/cells/roster.ts';
import { networkConfigSchema } from '../../../core/policy/config.ts';
import { makeModel } from '../../../lab/simulator/model.ts';
import { encodeMessage, receiveMessage } from '../../../radio/sbcap/codec.ts';

const mmes = (...names) => names.map((name) => ({ name, addresses: ['127.0.0.1'] }));

export const config = networkConfigSchema.parse({
  localLanguage: 'sl',
  senders: [],
  pools: [
    { name: 'west', trackingAreas: ['293-41-100', '293-41-101'], mmes: mmes('west-1', 'west-2') },
    { name: 'east', trackingAreas: ['293-41-200'], mmes: mmes('east-1') },
    { name: 'five', rat: 'nr', trackingAreas: ['293-41-500'], mmes: mmes('five-1') },
  ],
});

export const name = (id) => `293-41-${id}`;
export const tai = (tac) => parseTai(name(tac), tac === 500 ? 'nr' : 'lte');
export const cells = (...ids) => BigInt64Array.from(ids, (id) => parseCell(name(id), id > 40_000 ? 'nr' : 'lte'));
export const ids = (list = []) => Array.from(list, (cell) => cellParts(cell).id);

// eNBs 1 and 2 are in tracking area 100, eNB 3 in 101, eNB 4 in 200, and gNB 10 in 500.
const TACS = { 257: 100, 258: 100, 513: 100, 514: 100, 769: 101, 1025: 200, 40961: 500, 40962: 500 };
export const WEST = [257, 258, 513, 514, 769];
export const roster = makeRoster(cells(...Object.keys(TACS).map(Number)), Object.values(TACS).map(tai));

/** Scope 01, code 1, update 0. */
export const SERIAL = 0x4010;

export const area = (tacs, ...cellIds) => ({ tais: tacs.map(tai), warningArea: { cells: cells(...cellIds) } });

export function write({ text = 'Flood', language = 'en', ...fields } = {}) {
  const { dcs, content } = encodePages(text, language, { languageTag: true }).value;
  return {
    type: 'WriteReplaceWarningRequest',
    messageId: 4371,
    serial: SERIAL,
    repetitionPeriod: 60,
    numberOfBroadcasts: 0,
    concurrent: true,
    sendIndication: true,
    dcs,
    content,
    ...fields,
  };
}

export function stop(fields = {}) {
  return { type: 'StopWarningRequest', messageId: 4371, serial: SERIAL, sendIndication: true, ...fields };
}

export const read = (envelopes) => envelopes.map(({ bytes }) => receiveMessage(bytes).message);
export const scheduled = (messages) => messages.flatMap((message) => ids(message.scheduled?.cells));
export const cancelled = (messages) => messages.flatMap((message) => ids(message.cancelled?.cells));
export const empty = (messages) => messages.flatMap((message) => message.emptyEnbs ?? []).map((enb) => enb.id);

export function network(cellRoster = roster) {
  let time = 1_800_000_000_000;
  const model = makeModel({ config, cells: cellRoster, now: () => time });
  const post = (request, mme = 'west-1') => model.receive({ mme, association: 7, bytes: encodeMessage(request) });
  return {
    model,
    post,
    ask: (request, mme) => read(post(request, mme)),
    /** Sets faults, and gives the messages that this lets out. */
    faults: (faults) => read(model.setFaults(faults).value.released),
    /** The cells of each serial number on air. */
    air: () => Object.fromEntries(model.air().map((on) => [on.serial, on.cells.map((cell) => Number(cell.slice(7)))])),
    pass(seconds) {
      time += seconds * 1000;
    },
  };
}
