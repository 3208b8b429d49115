// The NRF of a simulated AMF. Its tokens are not signed, and say only when they expire, so each AMF takes those of all.
import { type HttpMessage, jsonMessage } from '../../../radio/n50/http.ts';
import { SCOPE } from '../../../radio/n50/tokens.ts';

const LIFE_SECONDS = 3600;

export interface Nrf {
  grant(request: HttpMessage, now: number): HttpMessage;
  admits(request: HttpMessage, now: number): boolean;
  revokeAll(): void;
}

export function makeNrf(): Nrf {
  const revoked = new Set<string>();
  const seen = new Set<string>();
  let granted = 0;
  return {
    grant({ body }, now) {
      const form = new URLSearchParams(new TextDecoder().decode(body));
      const isSound = form.get('grant_type') === 'client_credentials' && form.has('nfInstanceId');
      if (!isSound || form.get('scope') !== SCOPE) {
        return jsonMessage({ ':status': '400' }, { error: isSound ? 'invalid_scope' : 'invalid_request' });
      }
      const token = `simulated-${now + LIFE_SECONDS * 1000}-${++granted}`;
      return jsonMessage({ ':status': '200' }, { access_token: token, token_type: 'Bearer', expires_in: LIFE_SECONDS });
    },
    admits({ headers: { authorization = '' } }, now) {
      const isValid = now < Number(/^Bearer simulated-(\d+)-/.exec(authorization)?.[1]) && !revoked.has(authorization);
      if (isValid) seen.add(authorization);
      return isValid;
    },
    revokeAll() {
      for (const token of seen) revoked.add(token);
    },
  };
}
