const OBJECTIVE_NAMES: Readonly<Record<string, string>> = {
  maxsat: 'cost',
  maxcut: 'cut',
  dicut: 'cut',
  qubo: 'energy',
  ising: 'energy',
};

/** What users of this kind of problem call its objective. */
export function objectiveName(kind: string | null): string {
  return OBJECTIVE_NAMES[kind ?? ''] ?? 'objective';
}

/** Such a problem asks whether there is a solution, so its objective says nothing. */
export function isDecision(kind: string | null): boolean {
  return kind === 'hamiltonian';
}

/** Three significant digits, so that an open gap never shows as 0%. */
export function percent(ratio: number): string {
  return `${Number((100 * ratio).toPrecision(3))}%`;
}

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
