// From one `info` to what phones get: identifier, text and timing.
import type { CapInfo, Status } from '../cap/message.ts';
import { MAX_PERIOD } from '../cbs/repetition.ts';
import { type ChosenChannel, chooseChannel } from '../policy/channel.ts';
import type { NetworkConfig, Sender, Settings } from '../policy/config.ts';
import { parameter, unknownParameters } from '../policy/parameters.ts';
import { pagesOf } from '../policy/text.ts';
import { allOf, type Checked, passed, quote, refused } from '../problem.ts';
import type { Announcement } from './alert.ts';

const FURTHEST_START_DAYS = 30;

type Span = Pick<Announcement, 'startsAt' | 'expiresAt'>;

export function announcementOf(
  info: CapInfo,
  status: Status,
  { config, sender, now }: { config: NetworkConfig; sender: Sender; now: number },
): Checked<Announcement> {
  const channel = allowed(chooseChannel(info, status, config), sender);
  const pages = pagesOf(info, config);
  const span = spanOf(info, now);
  const period = periodOf(info, config.settings);
  const indications = indicationsOf(info, config.settings);

  const all = allOf<unknown>([channel, pages, span, period, indications, passed(undefined, unknownParameters(info))]);
  if (!(channel.ok && pages.ok && span.ok && period.ok && indications.ok)) return all as Checked<never>;
  const { text, dcs, content } = pages.value;
  return passed(
    {
      language: info.language,
      ...channel.value,
      text,
      dcs,
      content,
      pages: pages.value.pages,
      ...span.value,
      period: period.value,
      indications: indications.value,
    },
    all.warnings,
  );
}

function allowed(channel: Checked<ChosenChannel>, { sender, levels }: Sender): Checked<ChosenChannel> {
  if (!channel.ok || levels === undefined || levels.includes(channel.value.level)) return channel;
  return refused(
    'level-not-allowed',
    `${quote(sender)} may not send ${channel.value.level}; it may send ${levels.join(', ') || 'no level'}`,
  );
}

function spanOf({ effective, expires }: CapInfo, now: number): Checked<Span> {
  const startsAt = Math.max(now, effective === undefined ? now : Date.parse(effective));
  if (startsAt - now > FURTHEST_START_DAYS * 86_400_000) {
    return refused(
      'starts-too-late',
      `effective is ${effective}, over ${FURTHEST_START_DAYS} days ahead; send it later`,
    );
  }
  if (expires === undefined) return passed({ startsAt });
  const expiresAt = Date.parse(expires);
  if (expiresAt > startsAt) return passed({ startsAt, expiresAt });
  return refused('never-in-force', `expires (${expires}) is not after effective (${effective}); correct one of them`);
}

function periodOf(info: CapInfo, settings: Settings): Checked<number> {
  const given = parameter(info, 'cbc:repetitionPeriod');
  if (!given.ok) return given;
  if (given.value === undefined) return passed(settings.period);
  const period = /^\d+$/.test(given.value) ? Number(given.value) : 0;
  if (period >= 1 && period <= MAX_PERIOD) return passed(period);
  return refused(
    'bad-parameter',
    `cbc:repetitionPeriod is ${quote(given.value)}; give a whole number of seconds from 1 to ${MAX_PERIOD}`,
  );
}

function indicationsOf(info: CapInfo, settings: Settings): Checked<boolean> {
  const given = parameter(info, 'cbc:indications');
  if (!given.ok) return given;
  if (given.value === undefined) return passed(settings.indications);
  if (/^(true|yes|1)$/i.test(given.value)) return passed(true);
  if (/^(false|no|0)$/i.test(given.value)) return passed(false);
  return refused('bad-parameter', `cbc:indications is ${quote(given.value)}; give true or false`);
}
