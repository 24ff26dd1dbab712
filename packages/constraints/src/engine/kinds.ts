import { type ConstraintKind, type Task, wait } from '@pincer/core';

/** What a plugin that searches with the engine `understands`. A later core may know more kinds. */
export const ENGINE_KINDS: readonly ConstraintKind[] = [
  'linear',
  'all-different',
  'no-overlap',
  'cumulative',
  'circuit',
];

let globals: typeof import('./post-globals.js') | undefined;

/** The propagators of the global constraints, which only a model that has one needs to load. */
export function* loadGlobals(): Task<NonNullable<typeof globals>> {
  globals ??= yield* wait(import('./post-globals.js'));
  return globals;
}
