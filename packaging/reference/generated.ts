import { networkJsonSchema } from '../../core/network/json-schema.ts';
import { commandsPage } from './commands.ts';
import { problemsPage } from './problems.ts';
import { routesPage } from './routes.ts';
import { runbookPage } from './runbook.ts';
import { settingsPage } from './settings.ts';

/** What makes each file, by its path from the project's root. */
export const GENERATED: Readonly<Record<string, () => string>> = {
  'network.schema.json': networkJsonSchema,
  'docs/reference/commands.md': commandsPage,
  'docs/reference/settings.md': settingsPage,
  'docs/reference/routes.md': routesPage,
  'docs/reference/problems.md': problemsPage,
  // Alarms carry this path, and so do the subscribers' old messages.
  'docs/runbook.md': runbookPage,
};
