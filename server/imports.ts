// POST /store, by which `cbc` imports networks and revocation lists, and backs up. Whoever imports chooses who may send,
// so as on AWS that is a right of its own, which no entry of network.json gives.
import { describeCredential } from '../core/access/caller.ts';
import { fingerprintOf } from '../core/trust/certificate.ts';
import { jsonAnswer, RequestError } from '../service/http/answer.ts';
import { jsonOf } from '../service/http/request.ts';
import type { Routes } from '../service/http/route.ts';
import { FORMAT } from '../store/format.ts';
import { answerCall, tableCallSchema } from '../store/remote.ts';
import type { Backend } from '../store/store.ts';
import { certificateInForce } from './tls.ts';

/** `importers` gives the fingerprints of the certificates that may. Without TLS, whoever reaches loopback may. */
export function importRoutes(tables: Backend['tables'], importers: () => readonly string[] = () => []): Routes {
  return {
    async 'POST /store'(call, { store, log, now }) {
      const { credential } = call;
      if (credential.kind !== 'operator') {
        const certificate = certificateInForce(credential, await store.revocations.current(), now());
        if (!importers().includes(fingerprintOf(certificate))) {
          const message =
            'only a certificate that `cbc serve --importers` lists may import or back up; or give --database';
          throw new RequestError(403, 'importers-only', message);
        }
      }
      const json = await jsonOf(call);
      const { data } = tableCallSchema.safeParse(json);
      if (!data) throw new RequestError(400, 'bad-body', 'the body is not a call that an import makes');
      if (Object(json).format !== FORMAT) {
        const message = `this CBC stores format ${FORMAT}; run the cbc command of its own release`;
        throw new RequestError(409, 'other-release', message);
      }
      const answer = jsonAnswer(await answerCall(data, tables));
      if (data.call === 'put') log.info('import', { item: data.key.pk, caller: describeCredential(credential) });
      return answer;
    },
  };
}
