// network.json, checked against its schema and then against the rules that span several keys.
import { type NetworkConfig, networkConfigSchema } from '../policy/config.ts';
import { type Checked, passed } from '../problem.ts';
import { problemsOf, remedyFor } from './config-issues.ts';
import { brokenRules } from './config-rules.ts';
import { checkKeysAreUnique, readJson } from './file-text.ts';

export function readConfig(bytes: Uint8Array): Checked<NetworkConfig> {
  const file = readJson(bytes);
  if (!file.ok) return file;
  const parsed = networkConfigSchema.safeParse(file.value.json, { error: remedyFor, reportInput: true });
  if (!parsed.success) return { ok: false, problems: problemsOf(parsed.error), warnings: [] };
  const unique = checkKeysAreUnique(file.value.text);
  if (!unique.ok) return unique;
  const config = parsed.data;
  const problems = brokenRules(config);
  if (problems.length > 0) return { ok: false, problems, warnings: [] };
  const nobody = { code: 'no-senders', message: 'senders is empty, so every alert will be refused; add a sender' };
  return passed(config, config.senders.length === 0 ? [nobody] : []);
}
