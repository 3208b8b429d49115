// A few made-up alerts over the example country, so that the dashboard has something to show.
import { entryId } from '../../core/alert/alert.ts';
import { type Checked, passed, refused } from '../../core/problem.ts';
import { type AreaInput, type InfoInput, type MessageInput, writeCap } from '../cap-writer.ts';
import { clientOf } from '../client.ts';
import type { Stack } from './stack.ts';

const HOUR_MS = 3_600_000;
const WAIT_SECONDS = 25;
const NATIONAL = 'alerts@example.org';

interface Example extends Pick<MessageInput, 'identifier' | 'sender' | 'status'> {
  readonly info: InfoInput;
  readonly areas: readonly AreaInput[];
  readonly hours: number;
  readonly texts: Readonly<Record<string, string>>;
  readonly isCancelled?: true;
  /** These schedule nothing. */
  readonly emptyEnbs?: string[];
}

/** Their identifiers are not those of examples/alerts/, so that those files can still be sent. */
const EXAMPLES: readonly Example[] = [
  {
    identifier: 'monthly-test',
    sender: NATIONAL,
    status: 'Test',
    info: { event: 'Test', severity: 'Minor', parameters: { 'cbc:level': 'monthly-test' } },
    areas: [],
    hours: 1,
    texts: {
      'sl-SI': 'PREIZKUS: To je mesečni preizkus javnega obveščanja. Nevarnosti ni.',
      'en-GB': 'TEST: This is the monthly test of public warning. There is no danger.',
    },
    isCancelled: true,
  },
  {
    identifier: 'wind-south-west',
    sender: NATIONAL,
    info: { event: 'Wind', urgency: 'Expected', severity: 'Severe', certainty: 'Likely' },
    areas: [{ areaDesc: 'South-west', geocodes: [['EXAMPLE-REGION', '02']] }],
    hours: 12,
    texts: {
      'sl-SI': 'MOČAN VETER: Pričakujemo sunke burje nad 150 km/h. Ostanite v zaprtih prostorih.',
      'en-GB': 'STRONG WIND: Gusts of over 150 km/h are expected. Stay indoors.',
    },
  },
  {
    identifier: 'smoke-north-east',
    sender: 'east@example.org',
    info: { event: 'Fire' },
    areas: [{ areaDesc: 'Round the depot', circles: ['46.5,15.66 4'] }],
    hours: 2,
    texts: {
      'sl-SI': 'POŽAR: Iz skladišča se širi strupen dim. Zaprite okna in izklopite prezračevanje.',
      'en-GB': 'FIRE: Toxic smoke is spreading from a depot. Close windows and turn off ventilation.',
    },
  },
  {
    identifier: 'flood-sivka-valley',
    sender: NATIONAL,
    info: { event: 'Flood' },
    areas: [
      {
        areaDesc: 'Sivka valley',
        polygons: [
          '46.17,14.08 46.19,14.19 46.23,14.29 46.25,14.42 46.17,14.45 46.14,14.27 46.11,14.17 46.12,14.08 46.17,14.08',
        ],
      },
    ],
    hours: 6,
    emptyEnbs: ['293-41-1045'],
    texts: {
      'sl-SI': 'POPLAVA: Reka Sivka hitro narašča. Takoj se umaknite v višje ležeče kraje. Ne hodite v kleti.',
      'en-GB': 'FLOOD: The river Sivka is rising fast. Move to higher ground now. Stay out of basements.',
    },
  },
];

/** Sends those that the stored data lacks, so that one that was stopped stays stopped. Gives how many it sent. */
export async function sendExamples({ url, simulator }: Stack): Promise<Checked<number>> {
  const client = clientOf(url);
  const notOurs = (why: string | undefined): Checked<never> =>
    refused(
      'not-the-example-network',
      `the example alerts are for examples/network and examples/four-generations, and here ${why}`,
    );
  const isStored = async ({ sender, identifier }: Example): Promise<boolean> =>
    (await fetch(`${url}/alerts/${entryId(sender, identifier)}`)).ok;
  const capOf = ({ identifier, sender, status, info, areas, hours, texts }: Example): string => {
    const [sent, expires] = [Date.now(), Date.now() + hours * HOUR_MS];
    const infos = Object.entries(texts).map(([language, instruction]) => ({
      ...info,
      language,
      instruction,
      areas,
      expires,
    }));
    return writeCap({ identifier, sender, status, sent, infos });
  };

  const missing: Example[] = [];
  for (const example of EXAMPLES) {
    if (await isStored(example)) continue;
    // All are tried first, so that a wrong network gets none of them.
    const tried = await fetch(`${url}/alerts/preview`, {
      method: 'POST',
      body: capOf(example),
      headers: { accept: 'application/json' },
    });
    const { problems } = (await tried.json()) as { problems: { message: string }[] };
    if (problems.length > 0) return notOurs(`${example.identifier} would be refused: ${problems[0]?.message}`);
    missing.push(example);
  }

  for (const example of missing) {
    const { identifier, sender, status, isCancelled } = example;
    simulator?.setFaults({ emptyEnbs: example.emptyEnbs ?? [] });
    const wait = simulator ? WAIT_SECONDS : 0;
    await client.post(capOf(example), wait);
    if (isCancelled)
      await client.post(writeCap({ identifier, sender, status, sent: Date.now(), msgType: 'Cancel' }), wait);
  }
  // The eNB works again, so later alerts are not held against it. The flood lacks it until it restarts.
  simulator?.setFaults({});
  return passed(missing.length);
}
