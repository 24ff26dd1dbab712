import { distance } from 'fastest-levenshtein';

const MOST_TYPOS = 2;

/** Two swapped letters are two edits but one slip, so the same letters in another order are nearer. */
function remoteness(typed: string, known: string): number {
  const letters = (word: string): string => [...word].sort().join('');
  return distance(typed, known) - (letters(typed) === letters(known) ? 1.5 : 0);
}

/** Advice for an unknown name: the nearest known one, if any is near, and then the whole list. */
export function suggest(name: string, known: readonly string[], listTitle: string): string {
  if (known.length === 0) return `${listTitle}: none.`;
  const nearest = known.reduce((a, b) => (remoteness(name, b) < remoteness(name, a) ? b : a));
  const guess = distance(name, nearest) <= MOST_TYPOS ? `Did you mean "${nearest}"? ` : '';
  return `${guess}${listTitle}: ${known.join(', ')}.`;
}
