// Taking an MME, AMF, BSC or RNC out of use for work on it, and back.
import { useState } from 'preact/hooks';
import { send } from '../api/client.ts';
import { useAction } from '../api/polling.ts';
import type { NetworkStatus } from '../api/types.ts';
import { Button, Select } from '../parts/controls.tsx';
import { OperatorAction } from '../parts/operator-action.tsx';
import { Card, Failed } from '../parts/page.tsx';
import { isolated, time } from '../words/format.ts';
import { t } from '../words/words.ts';

const pathOf = (peer: string, verb: string): string => `/network/peers/${encodeURIComponent(peer)}/${verb}`;

export function Maintenance({ network, refresh }: { network: NetworkStatus; refresh(): void }) {
  const [chosen, setChosen] = useState<string>();
  const resuming = useAction();
  const peers = network.pools.flatMap(({ mmes }) => mmes);
  const inUse = peers.filter(({ drained }) => !drained).map(({ name }) => ({ value: name, label: name }));
  const peer = inUse.find(({ value }) => value === chosen)?.value;
  return (
    <Card title={t.maintenance.title}>
      {peers.map(
        ({ name, drained }) =>
          drained && (
            <div key={name} class="card-head">
              <p>
                {t.maintenance.drained(name, t.byAt(isolated(drained.by), time(drained.at)), isolated(drained.reason))}
              </p>
              <Button onPress={() => resuming.run(() => send('POST', pathOf(name, 'resume'), {}).then(refresh))}>
                {t.maintenance.resume(name)}
              </Button>
            </div>
          ),
      )}
      <Failed failure={resuming.failure} />
      <OperatorAction
        words={t.maintenance.drain}
        name="drain"
        requestOf={(reason) => (peer && reason ? [pathOf(peer, 'drain'), { reason }] : undefined)}
        onDone={refresh}
      >
        <Select label={t.maintenance.peer} options={inUse} value={peer} onValue={setChosen} />
      </OperatorAction>
    </Card>
  );
}
