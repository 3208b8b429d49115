import { PROBLEM_CODES } from '../../core/problem-codes.ts';
import { code, page, table } from './markdown.ts';

export function problemsPage(): string {
  return page('Problem codes', '`core/problem-codes.ts`', [
    'A problem stops a request, and a warning does not. Each has a `code` for programs, and a `message` that tells people what is wrong, where, and how to mend it. A few codes can be either, so go by whether the reply lists it under `problems` or `warnings`. The limits are on [their own page](limits.md).',
    ...PROBLEM_CODES.flatMap(({ title, note, codes }) => [
      `## ${title}`,
      note,
      table(
        ['Code', 'Meaning'],
        Object.entries(codes).map(([name, meaning]) => [code(name), meaning]),
      ),
    ]),
  ]);
}
