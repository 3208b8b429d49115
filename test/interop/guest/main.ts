// Runs in the guest. Each scenario says what it saw, on the second serial port; kernel-sctp.test.ts judges that.
import { appendFileSync } from 'node:fs';
import { kernelTransport } from '../../../radio/sbcap/kernel/transport.ts';
import { deploymentScenarios } from './deployment.ts';
import { sh } from './tools.ts';
import { transportScenarios } from './transport.ts';

async function run(name, scenario) {
  console.log(`== ${name}, at ${process.uptime().toFixed(1)} s`);
  const result = await Promise.try(scenario).then(
    (seen) => ({ seen }),
    (error) => ({ error: error.stack }),
  );
  appendFileSync('/dev/ttyS1', `${JSON.stringify([name, result])}\n`);
  return !result.error;
}

await run('noSctp', () => kernelTransport({ log: console }));
sh('for module in libcrc32c udp_tunnel ip6_udp_tunnel sctp; do insmod /guest/$module.ko; done');
for (const [name, scenario] of Object.entries(transportScenarios)) await run(name, scenario);
for (const [name, scenario] of Object.entries(deploymentScenarios)) if (!(await run(name, scenario))) break;
process.exit(0);
