// 5G: the CBC as a CBCF, which speaks to AMFs over N50 (TS 23.041, 9.1.3.5).
import { randomUUID } from 'node:crypto';
import { capabilitiesOf } from '../../core/policy/capabilities.ts';
import type { Driver } from '../driver.ts';
import type { Http } from './http.ts';
import { AmfLink } from './link.ts';

export function n50Driver(http: Http): Driver {
  const links = new Set<AmfLink>();
  let nfId: string | undefined;
  return {
    capabilities: capabilitiesOf,
    async connect(amf, pool, events) {
      // One for each connector, so that an AMF keeps the subscriptions of both.
      nfId ??= randomUUID();
      const link = await AmfLink.open({ http, amf, pool, events, nfId });
      links.add(link);
      void link.ended.then(() => links.delete(link));
      return link;
    },
    async close() {
      for (const link of links) link.close();
      await Promise.all(Array.from(links, ({ ended }) => ended));
      await http.close();
    },
  };
}
