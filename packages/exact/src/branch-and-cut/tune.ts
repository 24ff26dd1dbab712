const given = (globalThis as { TUNE?: Record<string, number> }).TUNE ?? {};
export const T = (name: string, value: number): number => given[name] ?? value;
export const log = (...items: unknown[]): void => {
  if (given.log) console.log(...items);
};
