import { distance } from 'fastest-levenshtein';

const MOST_TYPOS = 2;

/** Advice for an unknown name: the nearest known one, if any is near, and then the whole list. */
export function suggest(name: string, known: readonly string[], listTitle: string): string {
  if (known.length === 0) return `${listTitle}: none.`;
  const nearest = known.reduce((a, b) => (distance(name, b) < distance(name, a) ? b : a));
  const guess = distance(name, nearest) <= MOST_TYPOS ? `Did you mean "${nearest}"? ` : '';
  return `${guess}${listTitle}: ${known.join(', ')}.`;
}
