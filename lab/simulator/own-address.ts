// Each protocol's socket where network.json puts the peer, for a CBC that runs as it would in production.
import type { Mme } from '../../core/policy/config.ts';
import { http2OptionsFrom } from '../../radio/n50/http2.ts';
import { listenOnKernel } from '../sctp/kernel-listener.ts';
import type { Accept, Listener } from '../sctp/listener.ts';
import { listenAsBsc } from './cbsp/listener.ts';
import { listenAsAmf } from './n50/listener.ts';
import { listenAsRnc } from './sabp/listener.ts';
import type { Listen } from './simulator.ts';

export const listenAtOwnAddress: Listen = (peer, accept, pool) =>
  ({
    sbcap: () => listenOnKernel(peer, accept, pool),
    n50: () => listenAtUrl(peer, accept),
    cbsp: () => listenAsBsc(accept, peer),
    sabp: () => listenAsRnc(accept, peer),
  })[pool.protocol]();

function listenAtUrl({ name, url = '' }: Mme, accept: Accept): Promise<Listener> {
  const { protocol, hostname, port } = new URL(url);
  const tls = protocol === 'https:' ? http2OptionsFrom(process.env).tls : undefined;
  if (tls && !tls.cert) throw new Error(`AMF ${name} is on https; give it CBC_N50_CERT, CBC_N50_KEY and CBC_N50_CA`);
  return listenAsAmf(accept, { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || (tls ? 443 : 80)), tls });
}
