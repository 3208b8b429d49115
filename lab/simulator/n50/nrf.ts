// The NRF of a simulated AMF. Its tokens are not signed: the AMF takes those that this has given out.
import { type HttpMessage, jsonMessage } from '../../../radio/n50/http.ts';
import { SCOPE } from '../../../radio/n50/tokens.ts';

const LIFE_SECONDS = 3600;

export interface Nrf {
  grant(request: HttpMessage, now: number): HttpMessage;
  admits(request: HttpMessage, now: number): boolean;
  revokeAll(): void;
}

export function makeNrf(): Nrf {
  const expiries = new Map<string, number>();
  let granted = 0;
  return {
    grant({ body }, now) {
      const form = new URLSearchParams(new TextDecoder().decode(body));
      const isSound = form.get('grant_type') === 'client_credentials' && form.has('nfInstanceId');
      if (!isSound || form.get('scope') !== SCOPE) {
        return jsonMessage({ ':status': '400' }, { error: isSound ? 'invalid_scope' : 'invalid_request' });
      }
      const token = `simulated-${++granted}`;
      expiries.set(`Bearer ${token}`, now + LIFE_SECONDS * 1000);
      return jsonMessage({ ':status': '200' }, { access_token: token, token_type: 'Bearer', expires_in: LIFE_SECONDS });
    },
    admits: ({ headers }, now) => now < (expiries.get(headers.authorization ?? '') ?? 0),
    revokeAll: () => expiries.clear(),
  };
}
