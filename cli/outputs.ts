// The file that `cdk deploy --outputs-file` writes: for each stack, its outputs by name.
import { readFile } from 'node:fs/promises';
import { quote } from '../core/problem.ts';
import { describeFileError, parseJson } from './files.ts';
import { type Refusal, refusal } from './terminal.ts';

const entriesOf = (value: unknown): [string, unknown][] =>
  typeof value === 'object' && value !== null ? Object.entries(value) : [];

/** An output of the one CBC in the file. In a stack of the operator's own, the CDK puts a prefix and a hash around names. */
export async function readOutput(path: string, name: 'Resources' | 'SharedTables' | 'ApiUrl'): Promise<string> {
  const bad = (fault: string): Refusal =>
    refusal('bad-outputs', `${fault}; give the file that \`cdk deploy --outputs-file\` wrote`);
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    throw bad(describeFileError(path, error));
  });
  const cbcs = entriesOf(parseJson(text)).flatMap(([, stack]) => {
    const outputs = new Map(entriesOf(stack).map(([key, value]) => [key.replace(/[0-9A-F]{8}$/, ''), value]));
    // Other stacks have an ApiUrl too, so a CBC is known by its Resources.
    return [...outputs]
      .filter(([key, value]) => key.endsWith('Resources') && String(value).includes('"queueUrls"'))
      .map(([key]) => outputs.get(key.replace(/Resources$/, name)));
  });
  const [value] = cbcs;
  if (cbcs.length === 1 && typeof value === 'string') return value;
  if (cbcs.length === 1 && name === 'SharedTables') throw bad('that CBC was deployed without twoRegions');
  throw bad(`${quote(path, 300)} has the outputs of ${cbcs.length > 1 ? 'several CBCs' : 'no CBC'}`);
}
