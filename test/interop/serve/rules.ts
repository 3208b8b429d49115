// Has Prometheus's own promtool work out which alert rules fire.
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

export const RULES = resolve('deploy/prometheus-rules.yml');

/** Gives what it complains of. */
export async function promtool(args, input = '') {
  const running = promisify(execFile)('promtool', args);
  running.child.stdin.on('error', () => undefined).end(input);
  return running.then(
    () => '',
    ({ stdout, stderr, message }) => stdout + stderr || message,
  );
}

/**
 * A test for `promtool test rules`: for 20 minutes each series of the `scrape` keeps its value, unless it is among the
 * `changes`, and then just these rules fire. A change to a series that the scrape lacks has no effect.
 */
export function ruleTest(scrape, changes, firing) {
  const lines = [...scrape.split('\n').filter((line) => /^cbc_(?!stage_)/.test(line)), 'up 1'];
  const series = lines.map((line) => {
    const [name, value] = line.split(' ');
    // promtool's clock starts at 0.
    const steady = name === 'cbc_last_sweep_timestamp_seconds' ? '0+60x20' : `${value}+0x20`;
    const labels = 'job="cbc",instance="a"';
    return {
      series: name.includes('{') ? name.replace('{', `{${labels},`) : `${name}{${labels}}`,
      values: changes[name] ?? steady,
    };
  });
  const expected = firing.map((name) => ({ labels: `{alertname="${name}"}`, value: 1 }));
  const expr = 'count by (alertname) (ALERTS{alertstate="firing"})';
  return {
    interval: '1m',
    input_series: series,
    promql_expr_test: [{ expr, eval_time: '20m', exp_samples: expected }],
  };
}
