// OpenID Connect's authorization code flow, with PKCE. The browser carries what one attempt must remember.
import * as oidc from 'openid-client';
import { type Person, personOf } from '../../core/access/person.ts';
import type { SignIn } from '../../core/policy/people.ts';

export interface Attempt {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

const TIMEOUT_SECONDS = 8;

function redirectUri({ url }: SignIn): string {
  return `${url.replace(/\/+$/, '')}/session/callback`;
}

/** Asked anew each time: people seldom sign in, and so nothing is ever stale. */
async function discover({ issuer, clientId }: SignIn, secret: string | undefined): Promise<oidc.Configuration> {
  // network.json allows http on loopback only.
  const plain = issuer.startsWith('http:') ? [oidc.allowInsecureRequests] : [];
  const authentication = secret ? oidc.ClientSecretBasic(secret) : oidc.None();
  const options = { execute: [...plain, oidc.enableNonRepudiationChecks], timeout: TIMEOUT_SECONDS };
  return oidc.discovery(new URL(issuer), clientId, undefined, authentication, options);
}

export async function beginSignIn(signIn: SignIn): Promise<{ url: string; attempt: Attempt }> {
  const attempt = { state: oidc.randomState(), nonce: oidc.randomNonce(), verifier: oidc.randomPKCECodeVerifier() };
  const url = oidc.buildAuthorizationUrl(await discover(signIn, undefined), {
    redirect_uri: redirectUri(signIn),
    scope: signIn.scope,
    state: attempt.state,
    nonce: attempt.nonce,
    code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
    code_challenge_method: 'S256',
    // Author and approver may share a desk, and the provider must not take the one for the other.
    prompt: 'login',
  });
  return { url: url.href, attempt };
}

/** `query` is what the provider sent the browser back with. Throws unless all of it holds. */
export async function finishSignIn(
  signIn: SignIn,
  secret: string | undefined,
  { state, nonce, verifier }: Attempt,
  query: string,
): Promise<Person> {
  const provider = await discover(signIn, secret);
  const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier, idTokenExpected: true };
  const tokens = await oidc.authorizationCodeGrant(provider, new URL(redirectUri(signIn) + query), checks);
  const claims = tokens.claims() as oidc.IDToken;
  // Some providers put names and groups in the ID token, and others only here.
  const info = provider.serverMetadata().userinfo_endpoint
    ? await oidc.fetchUserInfo(provider, tokens.access_token, claims.sub)
    : {};
  // An address and the word that it is verified must come from one source.
  const { email, email_verified } = 'email' in claims ? claims : (info as Partial<oidc.IDToken>);
  return personOf({ ...info, ...claims, email, email_verified }, signIn);
}
