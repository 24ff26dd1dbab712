import type { OutputFormat } from '@pincer/problems';

/** The placeholders that stand for a copy of the problem, each with the copy's format and name. */
export const COPIES: ReadonlyMap<string, { format: OutputFormat; name: string }> = new Map([
  ['cnf', { format: 'sat', name: 'problem.cnf' }],
  ['wcnf', { format: 'wcnf', name: 'problem.wcnf' }],
  ['wcnf-old', { format: 'wcnf-old', name: 'problem-old.wcnf' }],
]);

export const PROBLEM_PLACEHOLDERS = ['file', ...COPIES.keys()];
export const PLACEHOLDERS = [...PROBLEM_PLACEHOLDERS, 'result', 'seed', 'seconds'];

export function hasPlaceholder(words: readonly string[], name: string): boolean {
  return words.some((word) => word.includes(`{${name}}`));
}

/** Replaces each `{name}` that has a value. One pass, so a value is never searched for more. */
export function fill(template: string, values: ReadonlyMap<string, string>): string {
  return template.replace(/\{([\w-]+)\}/g, (whole, name) => values.get(name) ?? whole);
}
