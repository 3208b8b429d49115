import { readFileSync } from 'node:fs';
import { RIGHTS } from '../../service/http/rights.ts';
import { code, page, sentence, table } from './markdown.ts';

interface Part {
  readonly $ref?: string;
  readonly name?: string;
  readonly in?: string;
  readonly description?: string;
}

interface Operation {
  readonly tags?: readonly string[];
  readonly summary: string;
  readonly description?: string;
  readonly parameters?: readonly Part[];
  readonly responses: Readonly<Record<string, Part>>;
}

type Paths = Readonly<Record<string, Readonly<Record<string, Operation>>>>;

interface OpenApi {
  readonly info: { readonly description: string };
  readonly tags: readonly Part[];
  readonly paths: Paths;
  readonly webhooks: Paths;
  readonly components: Readonly<Record<'parameters' | 'responses', Readonly<Record<string, Part>>>>;
}

const nameOf = ({ $ref = '' }: Part): string => $ref.replace(/.*\//, '');

function operationsOf(paths: Paths): [method: string, path: string, Operation][] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, one]): [string, string, Operation] => [method.toUpperCase(), path, one]),
  );
}

function whoMay(route: string): string {
  const roles = RIGHTS[route] ?? ['operator'];
  return roles === 'open' ? 'anybody' : roles.join(', ');
}

const item = (name: string, { description = '' }: Part): string => `- ${name}: ${description}`;

function section(heading: string, operation: Operation, api: OpenApi): string[] {
  const { summary, description, parameters = [], responses } = operation;
  const query = parameters
    .map((one) => api.components.parameters[nameOf(one)] ?? one)
    .filter((one) => one.in === 'query');
  const own = Object.entries(responses).filter(([, { $ref }]) => !$ref);
  return [
    `### ${heading}`,
    [sentence(summary), description].join(' ').trim(),
    [...query.map((one) => item(code(`?${one.name}`), one)), ...own.map(([status, one]) => item(status, one))].join(
      '\n',
    ),
  ];
}

export function routesPage(): string {
  const api: OpenApi = JSON.parse(readFileSync(new URL('../../openapi.json', import.meta.url), 'utf8'));
  const operations = operationsOf(api.paths);
  const shared = new Map(
    operations
      .flatMap(([, , { responses }]) => Object.entries(responses))
      .filter(([, { $ref }]) => $ref)
      .map(([status, one]) => [
        nameOf(one),
        item(status.replace('default', 'Any other'), api.components.responses[nameOf(one)] ?? one),
      ]),
  );
  return page(
    'Routes',
    '[`openapi.json`](../../openapi.json), which also has every field, and `service/http/rights.ts`',
    [
      api.info.description,
      "**Roles.** Any one of a route's roles lets a person call it, for the senders that the role was given for. Every role includes viewer. A sender's certificate or IAM role counts as an author for that sender, and an operator's as an author and operator for all. Only a person can be an approver.",
      '[`cbc serve`](commands.md#cbc-serve) adds routes for monitors, and [`cbc up`](commands.md#cbc-up) routes that drive the simulator.',
      '## Replies that routes share',
      [...shared.values()].sort().join('\n'),
      ...api.tags.flatMap(({ name = '', description }) => {
        const tagged = operations.filter(([, , { tags }]) => tags?.includes(name));
        const rows = tagged.map(([method, path, { summary }]) => [
          code(`${method} ${path}`),
          summary,
          whoMay(`${method} ${path}`),
        ]);
        return [
          `## ${name}`,
          description,
          table(['Route', 'What it does', 'Who may call it'], rows),
          ...tagged.flatMap(([method, path, one]) => section(`${method} ${path}`, one, api)),
        ];
      }),
      '## What the CBC posts',
      ...operationsOf(api.webhooks).flatMap(([, name, one]) => section(name, one, api)),
    ],
  );
}
