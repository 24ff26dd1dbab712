export { isDecision, objectiveName, percent } from '@pincer/charts/wording';

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** A problem's own data, such as a cycle or the two sides of a cut, as labelled rows. */
export function detailRows(details: Readonly<Record<string, unknown>>): [string, string][] {
  const word = (item: unknown): string =>
    typeof item === 'string' && /^[^\s"]+$/.test(item) ? item : JSON.stringify(item);
  return Object.entries(details).flatMap(([key, value]): [string, string][] => {
    if (!Array.isArray(value)) return [[key, word(value)]];
    if (value.length === 0 || !value.every(Array.isArray))
      return [[key, value.map(word).join(' ')]];
    return value.map((list, i) => [`${key.replace(/s$/, '')} ${i}`, list.map(word).join(' ')]);
  });
}
