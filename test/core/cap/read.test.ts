import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { behind, codes, drop, edited, NAMESPACE, read, readEdited, SAMPLE, set } from './sample.ts';

const clean = read(SAMPLE).value;
const BARE = SAMPLE.replace(/<\?xml.*\n/, '');
const cancel = set('msgType', 'Cancel');
const edxl = (status) =>
  `<EDXLDistribution xmlns="urn:oasis:names:tc:emergency:EDXL:DE:1.0"><distributionStatus>${status}</distributionStatus><contentObject>${BARE}</contentObject></EDXLDistribution>`;

test('reads a message under the names of CAP, with leading zeros kept', () => {
  expect(read(SAMPLE)).toStrictEqual({
    ok: true,
    warnings: [],
    value: {
      version: '1.2',
      identifier: '007',
      sender: 'alerts@example.org',
      sent: '2026-03-01T12:00:00+01:00',
      status: 'Actual',
      msgType: 'Alert',
      scope: 'Public',
      references: [],
      infos: [
        {
          language: 'sl-SI',
          event: 'Poplava',
          urgency: 'Immediate',
          severity: 'Extreme',
          certainty: 'Observed',
          expires: '2026-03-01T14:00:00+01:00',
          description: 'Reka narašča.',
          parameters: [{ valueName: 'cbc:level', value: 'level-2' }],
          areas: [
            {
              areaDesc: 'Celje',
              polygons: ['46,15 46,16 47,16 46,15'],
              circles: [],
              geocodes: [{ valueName: 'SAME', value: '006037' }],
            },
          ],
        },
      ],
    },
  });
});

test('reads CAP 1.0, with its name=value form, its "Very Likely" and no scope', () => {
  const { value, warnings } = readEdited(
    [NAMESPACE, 'http://www.incident.com/cap/1.0'],
    set('parameter', 'link=a=b'),
    set('geocode', 'SAME=006037'),
    set('certainty', 'Very Likely'),
    drop('scope'),
  );
  expect(warnings).toEqual([]);
  expect(value).toMatchObject({ version: '1.0', scope: 'Public' });
  expect(value.infos[0]).toEqual({
    ...clean.infos[0],
    certainty: 'Likely',
    parameters: [{ valueName: 'link', value: 'a=b' }],
  });
});

const signature = '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><Object><info/></Object></Signature>';

test.each([
  ['a prefix', SAMPLE.replace(/<(\/?)(?=\w)/g, '<$1c:').replace('xmlns', 'xmlns:c'), []],
  ['EDXL-DE', edxl('Actual'), []],
  ['SOAP', `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope"><s:Body>${BARE}</s:Body></s:Envelope>`, []],
  ['Atom', `<feed xmlns="http://www.w3.org/2005/Atom"><entry><content>${BARE}</content></entry></feed>`, []],
  ['CRLF', SAMPLE.replaceAll('\n', '\r\n'), []],
  ['character references', edited(['šč', '&#353;&#x10D;']), []],
  ['CDATA and a comment', edited(['narašča', '<![CDATA[nara]]><!-- x -->šča']), []],
  ['two signatures', edited(behind('info', signature + signature)), []],
  [
    'embedded audio',
    edited(behind('parameter', `<resource><derefUri>${'QUJD'.repeat(900_000)}</derefUri></resource>`)),
    [],
  ],
  ['empty elements', edited(behind('scope', '<references/>'), behind('polygon', '<polygon> </polygon><circle/>')), []],
  ['line breaks round a polygon and a code', edited(['<polygon>', '<polygon>\n '], ['006037', '\n006037\n']), []],
  ['a blank line before the declaration', `\n${SAMPLE}`, ['stray-space']],
  ['no namespace', edited([/ xmlns=".*"/, '']), ['no-namespace']],
  ['a value in another case', edited(set('status', 'ACTUAL')), ['letter-case']],
  ['a name in another case', SAMPLE.replaceAll('expires', 'Expires'), ['letter-case']],
  ['spaces round a value', edited(set('severity', ' Extreme\n')), ['stray-space']],
  ['an underscore in the language', edited(set('language', 'sl_SI')), ['language-format']],
  ['a value given twice', edited(behind('status', '<status>Actual</status>')), ['repeated-element']],
  ['elements out of order', edited(drop('scope'), behind('info', '<scope>Public</scope>')), ['element-order']],
  ['an unknown element', edited(behind('event', '<colour>red</colour>')), ['unknown-element']],
  [
    'a description of another vocabulary',
    edited(behind('event', '<description xmlns="urn:x">x</description>')),
    ['unknown-element'],
  ],
  ['a geocode as name=value', edited(set('geocode', 'SAME=006037')), ['name-and-value']],
  ['an onset that cannot be read', edited(behind('certainty', '<onset>soon</onset>')), ['bad-time']],
])('%s gives the same message', (_, xml, warnings) => {
  const result = read(xml);
  expect(result.value).toStrictEqual(clean);
  expect(codes(result.warnings)).toEqual(warnings);
});

test.each([
  ['nothing', '', 'not-xml', /empty/],
  ['JSON', '{"alert": 1}', 'not-xml', /starts with/],
  ['half a file', SAMPLE.slice(0, 300), 'not-xml', /cut short/],
  ['a bare ampersand', edited(set('event', 'Rain & wind')), 'not-xml', /^line 12: .*&amp;/],
  ['an HTML entity', edited(set('event', 'a&nbsp;b')), 'not-xml', /^line 12: .*&nbsp;/],
  ['a DOCTYPE', `<!DOCTYPE alert>${BARE}`, 'doctype', /remove it/],
  ['a DOCTYPE with entities', `<!DOCTYPE alert [<!ENTITY a "b">]>${BARE}`, 'doctype', /remove it/],
  ['other XML', '<rss/>', 'not-cap', /"rss"/],
  ['another version', edited(['cap:1.2', 'cap:2.0']), 'not-cap', /cap:2\.0/],
  ['an unknown wrapper', `<drafts>${BARE}</drafts>`, 'not-cap', /"drafts"/],
  ['two alerts', `<feed>${BARE}${BARE}</feed>`, 'many-alerts', /2 alerts/],
  ['two alerts end to end', BARE + BARE, 'many-alerts', /each on its own/],
  ['two files end to end', SAMPLE + SAMPLE, 'many-alerts', /each on its own/],
  ['an alert in an alert', edited(behind('info', BARE)), 'many-alerts', /2 alerts/],
  ['an Actual alert in an exercise', edxl('Exercise'), 'conflicting-elements', /distributionStatus/],
  ['no identifier', edited(drop('identifier')), 'missing-element', /<identifier>/],
  ['an empty sender', edited(set('sender', ' ')), 'missing-element', /^line 4: <sender>/],
  ['no scope', edited(drop('scope')), 'missing-element', /<scope>/],
  ['an unknown status', edited(set('status', 'Real')), 'bad-value', /^line 6: <status> is "Real".*Actual/],
  ['two statuses', edited(behind('status', '<status>Test</status>')), 'conflicting-elements', /"Actual".*"Test"/],
  ['a comma in the identifier', edited(set('identifier', 'a,b')), 'bad-name', /comma/],
  ['a long identifier', edited(set('identifier', 'č'.repeat(129))), 'bad-name', /256 bytes/],
  ['a language by name', edited(set('language', 'Slovenian')), 'bad-language', /sl-SI/],
  ['a misspelt area', SAMPLE.replaceAll('area>', 'aera>'), 'misplaced-element', /"aera"/],
  ['an area in another namespace', edited(['<area>', '<area xmlns="urn:x">']), 'misplaced-element', /<area>/],
  ['an area outside its info', edited(['</info>', ''], ['<area>', '</info><area>']), 'misplaced-element', /<area>/],
  [
    'an area inside a resource',
    edited([/<area>.*<\/area>/s, '<resource>$&</resource>']),
    'misplaced-element',
    /inside <resource>/,
  ],
  ['a misspelt polygon beside a geocode', SAMPLE.replaceAll('polygon', 'polgon'), 'misplaced-element', /<polygon>/],
  ['a misspelt expires', SAMPLE.replaceAll('expires', 'expiry'), 'misplaced-element', /<expires>/],
  ['elements in a polygon', edited(set('polygon', '<point/>')), 'markup', /<polygon>/],
  ['struck-out text', edited(set('description', '<del>Stay</del> Go')), 'markup', /<del>/],
  ['deep nesting', '<a>'.repeat(100_000), 'too-complex', /64 deep/],
  ['endless elements', `<a>${'<b/>'.repeat(250_000)}</a>`, 'too-complex', /250000 elements/],
  ['an endless namespace', `<a xmlns:b="${'c'.repeat(257)}"/>`, 'too-complex', /namespace/],
  ['endless infos', edited(behind('info', '<info/>'.repeat(200))), 'too-many-infos', /201/],
  ['a huge file', Buffer.alloc(4 * 2 ** 20 + 1), 'too-large', /4 MB/],
])('refuses %s', (_, xml, code, message) => {
  expect(read(xml).problems).toEqual([{ code, message: expect.stringMatching(message) }]);
});

test('takes a missing or unknown urgency, severity or certainty as Unknown', () => {
  const { value, warnings } = readEdited(drop('urgency'), set('severity', 'Red'), set('certainty', ''));
  expect(value.infos[0]).toMatchObject({ urgency: 'Unknown', severity: 'Unknown', certainty: 'Unknown' });
  expect(codes(warnings)).toEqual(['missing-element', 'bad-value', 'missing-element']);
});

test('keeps an empty area and every value of a geocode', () => {
  const { areas } = readEdited(['006037</value>', '1</value><value>2</value>'], behind('area', '<area/>')).value
    .infos[0];
  expect(areas.map(({ geocodes }) => geocodes.map(({ valueName, value }) => valueName + value))).toEqual([
    ['SAME1', 'SAME2'],
    [],
  ]);
});

test('lists every problem at once, and counts the warnings past fifty', () => {
  const result = readEdited(drop('sender'), set('sent', 'now'), behind('info', '<x/>'.repeat(60)));
  expect(codes(result.problems)).toEqual(['missing-element', 'bad-time']);
  expect(result.warnings).toHaveLength(51);
  expect(result.warnings[50]).toEqual({ code: 'more-warnings', message: expect.stringMatching(/^10 more/) });
});

test.each([
  ['Go <b>now</b>.<br/>Stay <i>high</i>.', 'Go now.\nStay high.'],
  ['<p>One</p> <ul><li>Two</li><li>Three</li></ul>', 'One\nTwo\nThree'],
  ['One&lt;br /&gt;Two &amp;amp; three', 'One\nTwo & three'],
  ['<![CDATA[<P class="x">&Eacute;vacuez</P><p>vite]]>', 'Évacuez\nvite'],
  ['<table><tr><td>1</td><td>2</td></tr></table>', '1  2'],
  ['Sight &lt;50 m, wind &gt;90; if a &lt;b or c&gt; d', 'Sight <50 m, wind >90; if a <b or c> d'],
  ['See &lt;https://example.org/?a&amp;copy;&gt;', 'See <https://example.org/?a&copy;>'],
  ['a <![CDATA[<]]> b', 'a < b'],
  ['Don&#146;t, 10&#150;20', 'Don’t, 10–20'],
])('reads the description %s as plain text', (written, text) => {
  expect(readEdited(set('description', written)).value.infos[0].description).toBe(text);
});

describe('a message that ends an alert', () => {
  const faults = [
    set('language', '??'),
    behind('certainty', '<effective>2568-01-01T00:00:00+07:00</effective>'),
    set('description', '<del>Stay</del> Go'),
  ];
  const update = set('msgType', 'Update');

  test.each([
    ['a Cancel', [cancel, set('expires', 'never')]],
    ['an Update that has expired', [update, set('expires', '2026-03-01T11:00:00-00:00')]],
  ])('%s passes with faults in its text and time, and keeps its areas and parameters', (_, edits) => {
    const { value, warnings } = readEdited(...edits, ...faults);
    expect(value.infos[0]).toMatchObject({ areas: clean.infos[0].areas, parameters: clean.infos[0].parameters });
    expect(codes(warnings)).toEqual(expect.arrayContaining(['bad-language', 'bad-time', 'markup']));
  });

  test.each([
    ['a second to run', [set('expires', '2026-03-01T11:00:01-00:00')]],
    ['one info that goes on', [set('expires', '2026-03-01T11:00:00-00:00'), behind('info', '<info/>')]],
  ])('an Update with %s is refused for the same faults', (_, edits) => {
    expect(codes(readEdited(update, ...edits, ...faults).problems)).toEqual(['bad-language', 'bad-time', 'markup']);
  });

  test('a Cancel needs no scope, but is refused when its area might be overlooked', () => {
    expect(readEdited(cancel, drop('scope')).value.scope).toBe('Public');
    expect(codes(read(edited(cancel).replaceAll('area>', 'aera>')).problems)).toEqual(['misplaced-element']);
  });
});

test('never throws, and never echoes a control character, however a file is damaged', () => {
  const damage = fc.tuple(
    fc.nat(SAMPLE.length),
    fc.nat(12),
    fc.constantFrom('', '<', '&', '\x1b', '\x9b', '\u202e', ',', '<a/>', '9'),
  );
  fc.assert(
    fc.property(fc.array(damage, { maxLength: 3 }), (changes) => {
      const xml = changes.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), SAMPLE);
      const { problems = [], warnings, ok } = read(xml);
      expect(ok).toBe(problems.length === 0);
      for (const { message } of [...problems, ...warnings]) expect(message).not.toMatch(/[\p{Cc}\u202e]/u);
    }),
    { seed: 12, numRuns: 1000 },
  );
});
