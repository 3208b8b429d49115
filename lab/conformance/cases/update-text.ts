// The steps of UPDATE-1 to 4: a new text, in each of the two ways that the setting `textUpdate` offers.
import type { Settings } from '../../../core/policy/config.ts';
import type { Bench } from '../bench.ts';
import { type Channel, textOf } from '../channels.ts';
import { expectCounts, expectNoFault, expectOffAir, expectOnAir, expectShown, expectState, start } from '../expect.ts';
import { expectRound } from '../expect-wire.ts';
import { gridNetwork } from '../grid.ts';
import { type Accepted, confirmedOf, update, type Warning, warningOf } from '../warning.ts';
import { mark, requestsSince } from './common.ts';

type Way = Settings['textUpdate'];

/** An Update as the specification has it, with a bare identifier in `references`. */
export async function revise(bench: Bench, alert: Accepted, warning: Warning): Promise<Accepted> {
  const updated = await update(bench, alert, [warning], { references: alert.message.identifier });
  bench.equal('The Update continues the alert', updated.id, alert.id);
  return updated;
}

async function updateText(bench: Bench, channel: Channel, indications: boolean, way: Way): Promise<void> {
  const warning = warningOf(bench, channel, { indications });
  const alert = await start(bench, [warning]);
  const [before] = alert.broadcasts;

  const since = mark(bench);
  const text = textOf(channel.language, 2 + (channel.messageId % 3), 2);
  const [after] = (await revise(bench, alert, { ...warning, text, period: 120 })).broadcasts;
  bench.equal('The scope and the message code stay', after.serial >> 4, before.serial >> 4);
  bench.equal('The update number is the next', after.serial % 16, (before.serial + 1) % 16);
  await expectState(bench, alert, 'active');

  const order = requestsSince(bench, since).map(({ kind }) => kind);
  const { isController } = bench.generation;
  if (way === 'replace') {
    bench.equal('There is a write, and no Stop', order, ['write']);
  } else {
    bench.equal('There is a Stop, and then a write', order, ['stop', 'write']);
    await expectRound(bench, 'stop', before, { since });
  }
  await expectRound(bench, 'write', after, { since, replaces: isController ? before.serial : undefined });
  await expectOffAir(bench, before);
  await expectOnAir(bench, after);
  expectShown(bench, before);
  expectShown(bench, after);
  await expectCounts(bench, alert, after, { requested: 9, confirmed: confirmedOf(bench, after, 9), failed: 0 });
  await expectNoFault(bench, alert);
}

/** Connectors take up an import in their own time. This one also drops an MME, whose associations show when. */
async function switchToReplacing(bench: Bench): Promise<void> {
  const network = gridNetwork({ generation: bench.generation, settings: { textUpdate: 'replace' } });
  const pools = network.config.pools.map((pool) => ({ ...pool, mmes: pool.mmes.slice(0, 1) }));
  await bench.stack.importNetwork({ ...network, config: { ...network.config, pools } });
  await bench.client.setFaults({ replacingEnbs: true });
  await bench.untilEqual('The connectors take up the new setting', () => bench.simulator.associations('west-2'), 0);
}

export async function updateTextBothWays(
  bench: Bench,
  channels: readonly Channel[],
  indicationWays: readonly boolean[],
): Promise<void> {
  // A BSC or an RNC has only the one way, whatever the setting.
  const ways: Way[] = bench.generation.isController ? ['replace'] : ['stop-then-write', 'replace'];
  for (const way of ways) {
    if (way !== ways[0]) await switchToReplacing(bench);
    for (const indications of indicationWays) {
      const suffix = `${way}, ${indications ? 'with' : 'no'} indications`;
      const items = channels.map((channel) => ({ ...channel, label: `${channel.label}, ${suffix}` }));
      await bench.each(items, (one, channel) => updateText(one, channel, indications, way));
    }
  }
}
