// Where the alarms of `cbc serve` go, from its options. No refusal repeats a URL, which may hold a secret.
import { quote } from '../core/problem.ts';
import { type Channel, mailChannel, webhookChannel } from '../server/alarm-channels.ts';
import { refusal } from './terminal.ts';

export interface ChannelOptions {
  readonly alarmWebhook?: string;
  readonly alarmEmail?: string;
  readonly smtp?: string;
  readonly mailFrom?: string;
}

export async function openChannels({ alarmWebhook, alarmEmail, smtp, mailFrom }: ChannelOptions): Promise<Channel[]> {
  const channels = alarmWebhook ? [webhookChannel(urlOf('--alarm-webhook', alarmWebhook, 'http'))] : [];
  if (!alarmEmail && !smtp) return channels;
  if (!alarmEmail || !smtp) throw refusal('bad-channel', 'alarms by e-mail need both --alarm-email and --smtp');
  const to = alarmEmail.split(',').map((address) => address.trim());
  const from = mailFrom || (to[0] as string);
  const wrong = [from, ...to].find((address) => !/^[^\s@<>;]+@[^\s@<>;]+$/.test(address));
  if (wrong !== undefined) {
    throw refusal('bad-channel', `${quote(wrong)} is no e-mail address; write it like noc@example.org`);
  }
  return [...channels, await mailChannel({ server: urlOf('--smtp', smtp, 'smtp'), from, to })];
}

function urlOf(flag: string, text: string, scheme: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && [`${scheme}:`, `${scheme}s:`].includes(url.protocol)) return url;
  throw refusal('bad-channel', `${flag} must be a URL that starts with ${scheme}:// or ${scheme}s://`);
}
