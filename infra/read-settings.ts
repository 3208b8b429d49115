import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { conflictsIn } from './conflicts.ts';
import { isInS3, type Settings, settingsSchema } from './settings.ts';

export class SettingsError extends Error {
  constructor(source: string, problems: readonly string[]) {
    super([`${source} cannot be deployed:`, ...problems].join('\n  '));
  }
}

/** Throws a `SettingsError` that gives each problem with its remedy. */
export function readSettings(file: string): Settings {
  return checkSettings(readJson(file), file, dirname(file));
}

/** `source` names the settings in an error. The paths of the truststore and the network are from `folder`. */
export function checkSettings(written: unknown, source: string, folder: string): Settings {
  const { data: settings, error } = settingsSchema.safeParse(written, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `there is no setting ${JSON.stringify(issue.keys[0])}; docs/reference/settings.md lists them`
        : undefined,
  });
  if (error) {
    const problems = error.issues.map(({ path, message }) =>
      path.length > 0 ? `${path.join('.')}: ${message}` : message,
    );
    throw new SettingsError(source, problems);
  }
  const { api } = settings;
  if (api.auth === 'mutual-tls' && !isInS3(api.truststore)) api.truststore = resolve(folder, api.truststore);
  settings.network &&= resolve(folder, settings.network);
  const conflicts = conflictsIn(settings);
  if (conflicts.length > 0) throw new SettingsError(source, conflicts);
  return settings;
}

function readJson(file: string): unknown {
  try {
    // TextDecoder drops a byte order mark.
    return JSON.parse(new TextDecoder().decode(readFileSync(file)));
  } catch (error) {
    throw new SettingsError(file, [
      error instanceof SyntaxError
        ? `it is not JSON: ${error.message}`
        : 'it cannot be read; copy examples/deployment.json there, and fill it in',
    ]);
  }
}
