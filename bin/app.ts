// The CDK app. cdk.json gives it deployment.json; `npm run synth` gives it the example, unless told another file.
import { relative } from 'node:path';
import { createApp } from '../infra/app.ts';
import { readSettings, SettingsError } from '../infra/read-settings.ts';

const file = process.argv[2] ?? 'examples/deployment.json';
try {
  const { stacks } = createApp(readSettings(file), process.env.CDK_OUTDIR ?? 'cdk.out').synth();
  for (const stack of stacks) process.stderr.write(`Wrote ${relative('.', stack.templateFullPath)} from ${file}\n`);
} catch (error) {
  if (!(error instanceof SettingsError)) throw error;
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
}
