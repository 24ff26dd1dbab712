import { PincerError } from '@pincer/core';

export const SOLVE_KEYS: readonly string[] = [
  'timeLimit',
  'workLimit',
  'gap',
  'seed',
  'start',
  'signal',
  'pipeline',
  'threads',
  'plugins',
  'modules',
  'executor',
  'services',
  'container',
];

/** A misspelt option would otherwise be ignored, and give the answer to another question. */
export function checkKeys(role: string, options: object, known: readonly string[]): void {
  const isRecord = typeof options === 'object' && options !== null;
  const unknown = isRecord ? Object.keys(options).find((key) => !known.includes(key)) : undefined;
  if (isRecord && unknown === undefined) return;
  const lead = isRecord ? `There is no option "${unknown}". ` : '';
  throw new PincerError('usage', `${lead}The options of ${role} are { ${known.join(', ')} }.`);
}
