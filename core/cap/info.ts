import { quote } from '../problem.ts';
import { choice, compact, field, fields, namedValues, prose, required, time } from './fields.ts';
import { type CapArea, type CapInfo, CERTAINTIES, type Certainty, SEVERITIES, URGENCIES } from './message.ts';
import { type Block, openBlock } from './structure.ts';

const DEFAULT_LANGUAGE = 'en-US';
const RESPONSE_TYPES = ['Shelter', 'Evacuate', 'Prepare', 'Execute', 'Avoid', 'Monitor', 'Assess', 'AllClear', 'None'];

export function readInfo(info: Block, isCap10: boolean): CapInfo {
  return compact({
    language: readLanguage(info),
    event: required(info, 'event', 'warning')?.text ?? '',
    responseTypes: readResponseTypes(info),
    // Unknown fits no level, so a profile refuses the alert unless something else names one.
    urgency: choice(info, 'urgency', URGENCIES, 'warning') ?? 'Unknown',
    severity: choice(info, 'severity', SEVERITIES, 'warning') ?? 'Unknown',
    certainty: readCertainty(info, isCap10),
    effective: time(info, field(info, 'effective', 'content'), 'content'),
    // Nothing that is broadcast depends on the onset.
    onset: time(info, field(info, 'onset', 'warning'), 'warning'),
    expires: time(info, field(info, 'expires', 'content'), 'content'),
    senderName: field(info, 'senderName', 'warning')?.text,
    headline: prose(info, 'headline'),
    description: prose(info, 'description'),
    instruction: prose(info, 'instruction'),
    parameters: namedValues(info, 'parameter', isCap10),
    areas: info.all('area').map((area) => readArea(openBlock(area, 'area', info.report), isCap10)),
  });
}

/** Only AllClear changes what is done, so a value that CAP does not have is kept as it is. */
function readResponseTypes(info: Block): string[] | undefined {
  const types = fields(info, 'responseType', 'warning').map(({ element, text }) => {
    const type = RESPONSE_TYPES.find((known) => known.toLowerCase() === text.toLowerCase().replace(/[\s_-]/g, ''));
    if (type && type !== text) {
      info.report('warning', 'letter-case', element, `<responseType> ${quote(text)} was read as ${type}; write it so`);
    }
    return type ?? text;
  });
  return types.length > 0 ? types : undefined;
}

function readArea(area: Block, isCap10: boolean): CapArea {
  return {
    areaDesc: required(area, 'areaDesc', 'warning')?.text ?? '',
    polygons: fields(area, 'polygon', 'problem').map(({ text }) => text),
    circles: fields(area, 'circle', 'problem').map(({ text }) => text),
    geocodes: namedValues(area, 'geocode', isCap10),
  };
}

function readLanguage(info: Block): string {
  const found = field(info, 'language', 'content');
  if (!found) return DEFAULT_LANGUAGE;
  const tag = found.text.replaceAll('_', '-');
  // A name such as "Slovenian" passes the schema, but would send the local text under the identifier for foreigners.
  if (!/^(?:[a-z]{2,3}|[ix](?=-))(?:-[a-z\d]{1,8}){0,8}$/i.test(tag)) {
    info.report(
      'content',
      'bad-language',
      found.element,
      `<language> is ${quote(found.text)}; give a tag such as sl-SI or en`,
    );
    return DEFAULT_LANGUAGE;
  }
  if (tag !== found.text) {
    info.report(
      'warning',
      'language-format',
      found.element,
      `<language> ${quote(found.text)} was read as ${tag}; write it so`,
    );
  }
  return tag;
}

/** CAP 1.2, 3.2.2: the "Very Likely" of CAP 1.0 is to be taken as Likely. */
function readCertainty(info: Block, isCap10: boolean): Certainty {
  const certainty = choice(info, 'certainty', [...CERTAINTIES, 'Very Likely'], 'warning') ?? 'Unknown';
  if (certainty !== 'Very Likely') return certainty;
  if (!isCap10) {
    const at = info.all('certainty')[0] ?? info.element;
    info.report(
      'warning',
      'bad-value',
      at,
      '<certainty> "Very Likely" belongs to CAP 1.0, and was read as Likely; write that',
    );
  }
  return 'Likely';
}
