/** Branches side by side, in a pipeline's text form. Those that are `false` are left out. */
export function together(...branches: readonly (string | false)[]): string {
  return branches.filter(Boolean).join(' & ');
}

/** Stages one after another. Those that are `false` are left out. */
export function inTurn(...stages: readonly (string | false)[]): string {
  return stages.filter(Boolean).join(' | ');
}
