// Why a request failed, in words that say what to do.
import { type Problem, quote } from '../../core/problem.ts';
import { parseJson } from '../files.ts';
import type { Reply, Silence } from './exchange.ts';
import type { Target } from './target.ts';

/** What another try may get past. The CBC's own failure is a 503; the other 5xx are API Gateway's. */
export function isPassing(result: Reply | Silence): boolean {
  if ('status' in result) return [429, 500, 502, 503, 504].includes(result.status);
  return !isTlsFailure(result) && (result.connected || result.error.code === 'EAI_AGAIN');
}

/** Whether a message may have been stored, though nothing said so. */
export function mayHaveArrived(result: Reply | Silence): boolean {
  return 'status' in result ? result.status >= 500 : result.connected && !isTlsFailure(result);
}

/** Under TLS 1.3 a server turns a certificate down only after the client's side of the handshake is done. */
const isTlsFailure = ({ error }: Silence): boolean => /^ERR_SSL_.*ALERT/.test(error.code ?? '');

export function problemsOf(result: Reply | Silence, target: Target): readonly Problem[] {
  if (!('status' in result)) return [silenceProblem(result, target)];
  const { status, bytes } = result;
  const { problems, message, Message } = (parseJson(bytes.toString()) ?? {}) as Record<string, unknown>;
  if (Array.isArray(problems) && problems.length > 0) return problems as Problem[];

  // API Gateway answers for itself with only a message.
  const said = message ?? Message;
  const answer = `${target.url} answered HTTP ${status}${typeof said === 'string' ? `, ${quote(said, 300)}` : ''}`;
  if (status === 401 || status === 403)
    return [{ code: 'not-allowed', message: `${answer}; ${credentialAdvice(target)}` }];
  if (isPassing(result)) return [{ code: 'unavailable', message: `${answer}; try again` }];
  if (status === 413) return [{ code: 'too-large', message: `${answer}; the message is too large` }];
  return [{ code: 'not-a-cbc', message: `${answer}, which is not the reply of a CBC; check the URL` }];
}

function credentialAdvice({ region, hasCertificate }: Target): string {
  if (region) return "check the URL's stage, your clock, and that your AWS role has the stack's CallerPolicyArn";
  if (hasCertificate)
    return "check that your certificate is in date, and that its authority is in the API's truststore";
  return 'give --cert and --key for mutual TLS, or --region to sign with your AWS credentials';
}

function silenceProblem(silence: Silence, target: Target): Problem {
  const { url, proxy } = target;
  const { code = '', message } = silence.error;
  if (proxy && ['EPROXY', 'ECONNREFUSED', 'ENOTFOUND', 'ETIMEDOUT'].includes(code) && !silence.connected) {
    const advice = 'check HTTPS_PROXY and its user, or list the CBC in NO_PROXY';
    return { code: 'no-proxy', message: `the proxy ${proxy.host} gave no way to ${url} (${message}); ${advice}` };
  }
  if (code === 'ECONNREFUSED') {
    const advice = 'start a local stack with `cbc up`, or name a CBC with --url or --outputs';
    return { code: 'no-stack', message: `nothing listens at ${url}; ${advice}` };
  }
  if (code === 'ENOTFOUND') return { code: 'no-stack', message: `the host of ${url} is unknown; check the URL` };
  if (isTlsFailure(silence)) {
    return { code: 'not-allowed', message: `${url} refused the connection (${code}); ${credentialAdvice(target)}` };
  }
  if (/CERT|SIGNATURE/.test(code)) {
    const advice = 'check the URL, or give the authority that issued it with --ca';
    return { code: 'untrusted-server', message: `the certificate of ${url} is not trusted (${message}); ${advice}` };
  }
  // API Gateway turns a certificate down by closing the connection.
  const mayBeRefusal = code === 'ECONNRESET' && url.startsWith('https:') && !target.region;
  const advice = mayBeRefusal ? credentialAdvice(target) : 'check the URL and your connection';
  return { code: 'no-reply', message: `no reply came from ${url} (${code || message}); ${advice}` };
}
