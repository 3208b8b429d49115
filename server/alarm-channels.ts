// The ways in which alarms leave `cbc serve`. Neither error repeats its URL, which may hold a secret.
import { unescape as decode } from 'node:querystring';
import { reasonOf } from '../core/words.ts';

const TIMEOUT_MS = 10_000;

/** The fields are those of a message on SNS. */
export interface AlarmMessage {
  readonly subject: string;
  readonly [field: string]: unknown;
}

export interface Channel {
  readonly name: string;
  /** Rejects unless it was taken. */
  send(message: AlarmMessage): Promise<void>;
}

export function webhookChannel(address: URL): Channel {
  // `fetch` refuses a URL with a user in it.
  const url = Object.assign(new URL(address), { username: '', password: '' });
  const user = address.username && Buffer.from(decode(`${address.username}:${address.password}`)).toString('base64');
  return {
    name: 'webhook',
    async send(message) {
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...(user && { authorization: `Basic ${user}` }) },
        // Chat services show `text`, and read markup in it. So it holds no user's words.
        body: JSON.stringify({ text: [message.subject, message.action].filter(Boolean).join('. '), ...message }),
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      }).catch((error: Error) => {
        throw new Error(reasonOf(error.cause ?? error));
      });
      await response.body?.cancel();
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
    },
  };
}

export interface Mail {
  /** `smtp:` or `smtps:`. */
  readonly server: URL;
  readonly from: string;
  readonly to: readonly string[];
}

export async function mailChannel({ server, from, to }: Mail): Promise<Channel> {
  const { createTransport } = await import('nodemailer');
  const secure = server.protocol === 'smtps:';
  const transport = createTransport({
    host: server.hostname.replace(/^\[|\]$/g, ''),
    port: Number(server.port || (secure ? 465 : 25)),
    secure,
    // A password never goes out in the clear.
    ...(server.username && {
      auth: { user: decode(server.username), pass: decode(server.password) },
      requireTLS: true,
    }),
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  return {
    name: 'email',
    async send({ subject, ...fields }) {
      const lead = [fields.message, fields.action].filter(Boolean);
      const text = [...lead, JSON.stringify(fields, undefined, 2)].join('\n\n');
      await transport.sendMail({ from, to: [...to], subject, text, headers: { 'auto-submitted': 'auto-generated' } });
    },
  };
}
