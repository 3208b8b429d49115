// For each limit, an input past it and the worst that we could think of within it. A case is [name, outcome, make].
// An outcome is the status and the start of the first problem; for SBc-AP, what the decoder made of it.
import { LIMITS } from '../../core/cap/limits.ts';
import { makeCell } from '../../core/cells/ids.ts';
import { MAX_IES } from '../../radio/per/pdu.ts';
import { encodePdu, MAX_MESSAGE_BYTES, toPdu } from '../../radio/sbcap/codec.ts';
import { plmn, reference, tai } from '../radio/sbcap/support.ts';
import { DSIG, ENVELOPED, EXCLUSIVE, MORE, transform } from '../support/pki.ts';
import { cap, info, SENDER } from '../support/world.ts';

export const SIGNER = 'signer@example.org';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
/** As many of these as leave a body within its limit. */
const filling = (text) => text.repeat(Math.floor((LIMITS.bytes - 4000) / Buffer.byteLength(text)));

const SMALL = { circles: ['46,15 2'] };
const alert = (fields = {}, about = {}) => cap({ infos: [info({ areas: [SMALL], ...fields })], ...about });
const holding = (xml, about = {}) => alert({}, about).replace('</scope>', () => `</scope>${xml}`);
const saying = (xml) => alert({ instruction: 'TEXT' }).replace('TEXT', () => xml);
const over = (area) => alert({ areas: [area] });
const cancelOf = (references) => cap({ identifier: 'C', msgType: 'Cancel', references, infos: [] });

// The network lies between 45 and 47 north, and 14 and 16 east.
const point = (lat, lon) => `${lat.toFixed(6)},${lon.toFixed(6)}`;
function ring(points, at) {
  const corners = times(points - 1, (i) => point(...at(i, i / (points - 1))));
  return { polygons: [[...corners, corners[0]].join(' ')] };
}
const star = (points, inner, outer = 0.9) =>
  ring(points, (i, turn) => {
    const away = i % 2 === 0 ? outer : inner;
    return [46 + away * Math.sin(2 * Math.PI * turn), 15 + away * Math.cos(2 * Math.PI * turn)];
  });
/** Teeth that each span the network, their edges drawn in `steps`. */
const comb = (teeth, steps) =>
  ring(2 * teeth * steps + 1, (i, share) => [45.1 + 1.8 * Math.abs(((i / steps) % 2) - 1), 14.1 + 1.8 * share]);
const circles = (count, km) => ({
  circles: times(count, (i) => `${point(45.1 + (1.8 * i) / count, 14.1 + (i % 100) / 56)} ${km}`),
});
const languages = (count, fields = () => ({})) =>
  cap({ infos: times(count, (i) => info({ language: `en-x-${i}`, areas: [SMALL], ...fields(i) })) });

const REFERENCE = `<Reference URI=""><Transforms>${ENVELOPED}${transform(EXCLUSIVE, 'PREFIXES')}</Transforms>
  <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>AAAA</DigestValue></Reference>`;

/** It takes no key to make the verifier work. */
function forged(xml, { references = 1, prefixes = '', root = '' } = {}) {
  const list = `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="${prefixes}"/>`;
  const signature = `<Signature xmlns="${DSIG}"><SignedInfo><CanonicalizationMethod Algorithm="${EXCLUSIVE}"/>
    <SignatureMethod Algorithm="${MORE}ecdsa-sha256"/>${REFERENCE.replace('PREFIXES', prefixes && list).repeat(references)}
    </SignedInfo><SignatureValue>AAAA</SignatureValue></Signature>`;
  return holding(xml, { sender: SIGNER }).replace('</alert>', `${signature}$&`).replace('<alert', `$& ${root}`);
}
const prefixes = (count) => times(count, (i) => `xmlns:p${i}="urn:${i}"`).join(' ');
const nested = (depth, inner = '') => `${'<x>'.repeat(depth)}${inner}${'</x>'.repeat(depth)}`;

const TOO_MUCH_TO_VERIFY = '403 bad-signature: a signed file may';
const UNVERIFIED = '403 bad-signature: the message was changed';

export const CAP_PAST = [
  ['body', '413 too-large', () => holding(' '.repeat(LIMITS.bytes))],
  ['depth', '400 too-complex', () => holding(filling('<x>'))],
  ['elements', '400 too-complex', () => holding(filling('<x/>'))],
  ['attributes', '400 too-complex', () => holding(`<x ${times(300_000, (i) => `a${i}=""`).join(' ')}/>`)],
  ['entities', '400 doctype', () => `<!DOCTYPE a [${filling('<!ENTITY b "&b;&b;">')}]><a>&b;</a>`],
  ['identifier', '400 bad-name', () => alert({}, { identifier: filling('é') })],
  ['infos', '400 too-many-infos', () => holding('<info/>'.repeat(200_000))],
  ['broadcasts', '422 too-many-infos', () => languages(33)],
  ['references', '400 too-many-references', () => cancelOf(filling('a '))],
  ['references, by commas', '400 too-many-references', () => cancelOf(filling(`${SENDER},a,,`))],
  ['points', '400 too-many-points', () => over(star(LIMITS.points + 1, 0.9))],
  ['points, a million', '400 too-many-points', () => over({ polygons: [filling('1,1 ')] })],
  ['shapes', '400 too-many-shapes', () => over(circles(LIMITS.shapes + 1, 1))],
  ['tests of cells', '422 too-intricate', () => over(star(LIMITS.points, 0.01))],
  ['text', '422 text-too-long', () => saying(filling('č'))],
  ['text, of combining marks', '422 text-too-long', () => saying(filling('\u0301\u0323'))],
  ['text, of half-written tags', '422 text-too-long', () => saying(`<![CDATA[${filling(`<a${' b=c'.repeat(21)}`)}]]>`)],
  ['signed markup', TOO_MUCH_TO_VERIFY, () => forged('<x/>'.repeat(20_000))],
  ['signed children', TOO_MUCH_TO_VERIFY, () => forged('<x/>a'.repeat(19_900))],
  [
    'signed prefixes',
    TOO_MUCH_TO_VERIFY,
    () => forged(`<x ${prefixes(60)}/><x ${prefixes(60).replaceAll(':p', ':q')}/>`),
  ],
  ['signed PrefixList', TOO_MUCH_TO_VERIFY, () => forged('', { prefixes: 'q '.repeat(1_000_000) })],
];

export const CAP_WITHIN = [
  ['body', '202', () => holding(`<note>${filling('&#32;a')}</note>`)],
  ['body, of comments', '202', () => holding(filling('a<!---->'))],
  ['body, of line ends', '202', () => saying(`a${filling('\r')}`)],
  ['depth and elements', '202', () => holding(nested(LIMITS.depth - 2, '<y/>'.repeat(LIMITS.elements - 100)))],
  ['depth and text', '202', () => saying(nested(LIMITS.depth - 3, `a${filling(' ')}`))],
  ['elements', '202', () => holding('<x/>'.repeat(LIMITS.elements - 100))],
  ['parameters', '202', () => alert().replace('<area>', `${'<parameter/>'.repeat(LIMITS.elements - 100)}$&`)],
  [
    'attributes',
    '202',
    () => holding(`<x ${prefixes(90)}>${filling(`<y ${times(90, (i) => `p${i}:a=""`).join(' ')}/>`)}</x>`),
  ],
  [
    'broadcasts',
    '202',
    () => languages(32, (i) => ({ instruction: `${i} `.padEnd(1395, 'a'), areas: [circles(300, 1 + i / 9)] })),
  ],
  [
    'references',
    '422 unknown-alert',
    () =>
      cancelOf(
        times(LIMITS.references, (i) => `${SENDER},${String(i).padEnd(256, 'a')},2026-03-01T12:00:00+01:00`).join(' '),
      ),
  ],
  ['points', '202', () => over(star(LIMITS.points, 0.8999))],
  ['points, traced for a fence', '202', () => over(star(20_000, 0.89))],
  ['points, in five languages', '202', () => languages(5, (i) => ({ areas: [star(20_000, 0.89 + i / 1000)] }))],
  ['points, all broken', '422 broken-shape', () => over({ polygons: times(LIMITS.shapes, (i) => `${i}`) })],
  ['shapes', '202', () => over(circles(LIMITS.shapes, 0.3))],
  ['geocodes', '202', () => over({ geocodes: Array(LIMITS.shapes).fill(['REGION', '01']) })],
  ['overlap, of long edges', '202', () => over(star(5000, 0.01))],
  ['overlap, of short edges', '202', () => over(comb(490, 100))],
  ['overlap, within each ring', '202', () => over({ polygons: times(33, () => star(3000, 0.003, 0.1).polygons[0]) })],
  ['overlap, of shapes', '202', () => over(circles(LIMITS.shapes, 50))],
  ['signed elements', UNVERIFIED, () => forged(`<x>${'<y/>a'.repeat(1000)}</x>`.repeat(19))],
  ['signed comments', UNVERIFIED, () => forged(`<x>${'<!---->a'.repeat(1000)}</x>`.repeat(19))],
  ['signed attributes', UNVERIFIED, () => forged(`<x ${times(90, (i) => `a${i}=""`).join(' ')}/>`.repeat(215))],
  [
    'signed prefixes',
    UNVERIFIED,
    () =>
      forged(`<x>${'<p1:y p2:a=""/>'.repeat(100)}</x>`.repeat(95), {
        root: prefixes(99),
        prefixes: times(99, (i) => `p${i}`).join(' '),
      }),
  ],
  ['signed depth', UNVERIFIED, () => forged(nested(LIMITS.depth - 2, '<y/>'.repeat(900)).repeat(20))],
  ['signed references', '403 bad-signature: the signature must', () => forged('', { references: 990 })],
  ['signed text', UNVERIFIED, () => forged(`<note>${filling('&lt;')}</note>`)],
];

const indication = (fields) => toPdu({ type: 'StopWarningIndication', ...reference, ...fields });
const oneCell = { cells: BigInt64Array.of(makeCell(plmn, 1)), broadcasts: Uint16Array.of(1) };

/** As many copies of the last IE as make a message of this size. */
function repeating(pdu, bytes, most = MAX_IES - 3) {
  const each = encodePdu(pdu).length - encodePdu({ ...pdu, ies: pdu.ies.slice(0, -1) }).length;
  return encodePdu({
    ...pdu,
    ies: [...pdu.ies, ...Array(Math.min(most, Math.floor(bytes / each) - 1)).fill(pdu.ies.at(-1))],
  });
}
const byTrackingArea = () => indication({ cancelled: { tais: Array(65_535).fill({ tai: tai(1), ...oneCell }) } });
function nrCells(bytes, plmnOf) {
  const cells = new BigInt64Array(Math.floor(bytes / 11.01)).map((_, i) => makeCell(plmnOf(i), i, 'nr'));
  return encodePdu(indication({ cancelled5gs: { cells, broadcasts: new Uint16Array(cells.length) } }));
}

export const SBCAP = [
  ['past: size', 'undecodable', () => nrCells(MAX_MESSAGE_BYTES + 20_000, () => plmn)],
  ['past: IEs', 'undecodable', () => repeating(indication({}), MAX_MESSAGE_BYTES, 65_000)],
  ['within: cells', 'accepted', () => nrCells(MAX_MESSAGE_BYTES, () => plmn)],
  ['within: cells of changing PLMN', 'accepted', () => nrCells(MAX_MESSAGE_BYTES, (i) => plmn + (i % 2))],
  ['within: lists of one cell', 'repeated', () => repeating(byTrackingArea(), MAX_MESSAGE_BYTES)],
  [
    'within: lists of eNBs',
    'repeated',
    () =>
      repeating(indication({ emptyEnbs: Array(256).fill({ plmn, kind: 'macro', id: 1 }) }), MAX_MESSAGE_BYTES - 9000),
  ],
  [
    'within: false lengths',
    'undecodable',
    () =>
      repeating(
        { ...indication({}), ies: [{ id: 25, criticality: 'reject', raw: Uint8Array.of(0x40, 0xff, 0xfe) }] },
        MAX_MESSAGE_BYTES,
      ),
  ],
];
