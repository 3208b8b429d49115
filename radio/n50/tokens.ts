// OAuth 2 access tokens for an AMF, from the NRF (TS 29.510, 5.4.2.2).
import * as z from 'zod';
import type { Mme, Pool } from '../../core/policy/config.ts';
import { plainName, reasonOf } from '../../core/words.ts';
import { type Http, isSuccess, parseJson, statusOf } from './http.ts';

export const TOKEN_PATH = '/oauth2/token';
export const SCOPE = 'namf-comm';

const ANSWER_MS = 5000;

const tokenSchema = z.object({ access_token: z.string().regex(/^[!-~]{1,8192}$/), expires_in: z.number().optional() });
const errorSchema = z.object({ error: z.string() });

type Nrf = NonNullable<Pool['nrf']>;

export class Tokens {
  readonly #ask: () => Promise<z.output<typeof tokenSchema>>;
  #token = '';
  #renewAt = 0;
  #renewing?: Promise<void>;

  constructor(http: Http, nrf: Nrf, amf: Mme) {
    this.#ask = () =>
      askNrf(http, nrf, amf).catch((cause: unknown) => {
        throw new Error(`the NRF at ${nrf.url} gave no token: ${reasonOf(cause)}`, { cause });
      });
  }

  /** The newest, at once: an alert does not wait for the NRF unless the AMF has refused this. */
  get token(): string {
    return this.#token;
  }

  /** From half of its life on, so that an NRF can be away for the other half. */
  get isDue(): boolean {
    return performance.now() >= this.#renewAt;
  }

  renew(): Promise<void> {
    this.#renewing ??= this.#ask()
      .then(({ access_token, expires_in = 3600 }) => {
        this.#token = access_token;
        this.#renewAt = performance.now() + (expires_in * 1000) / 2;
      })
      .finally(() => {
        this.#renewing = undefined;
      });
    return this.#renewing;
  }
}

async function askNrf(http: Http, { url, nfInstanceId }: Nrf, amf: Mme): Promise<z.output<typeof tokenSchema>> {
  const form = { grant_type: 'client_credentials', nfInstanceId, nfType: 'CBCF', targetNfType: 'AMF', scope: SCOPE };
  const root = new URL(url);
  const headers = {
    ':method': 'POST',
    ':path': `${root.pathname.replace(/\/$/, '')}${TOKEN_PATH}`,
    'content-type': 'application/x-www-form-urlencoded',
  };
  const connection = await http.dial(root, amf);
  const reply = await connection
    .request({ headers, body: Buffer.from(`${new URLSearchParams(form)}`) }, ANSWER_MS)
    .finally(() => connection.close());
  const json = parseJson(reply.body);
  if (!isSuccess(reply)) {
    throw new Error(`HTTP ${statusOf(reply)} ${plainName(errorSchema.safeParse(json).data?.error ?? '')}`.trim());
  }
  const { data } = tokenSchema.safeParse(json);
  if (!data) throw new Error('its reply has no access_token that can be used');
  return data;
}
