import { isBetter } from './figures.js';
import type { Instance, Reference } from './instances.js';
import type { Run } from './results-file.js';

export interface JudgedRun extends Run {
  readonly reference: Reference | undefined;
  /** The best objective of the reference and of every checked solution of this file. */
  readonly best: string | undefined;
  /** Why the run earns nothing. */
  readonly flag: string | undefined;
  /** It is an outside solver's, and so states no bound short of a proof. */
  readonly isOutside?: boolean;
}

function bestOf(runs: readonly Run[], reference: Reference | undefined): string | undefined {
  let best = reference && 'objective' in reference ? reference.objective : undefined;
  for (const { objective, sense, unchecked } of runs) {
    if (objective === null || sense === null || unchecked) continue;
    if (best === undefined || isBetter(objective, best, sense)) best = objective;
  }
  return best;
}

function contradiction(
  { status, sense, objective, bound }: Run,
  reference: Reference | undefined,
  best: string | undefined,
): string | undefined {
  if (status === 'infeasible' && (best !== undefined || reference?.kind === 'feasible')) {
    return 'It says that there is no solution, but one is known.';
  }
  if (sense === null) return undefined;
  if (objective !== null && reference?.kind === 'infeasible') {
    return 'Its solution passed the check, but the reference says that there is none.';
  }
  if (objective !== null && reference?.kind === 'optimum') {
    if (isBetter(objective, reference.objective, sense)) {
      return `Its checked ${objective} beats the reference optimum ${reference.objective}.`;
    }
  }
  if (best === undefined || bound === null || !isBetter(best, bound, sense)) return undefined;
  const claim = status === 'optimal' ? `calls ${bound} optimal` : `claims the bound ${bound}`;
  return `It ${claim}, but a solution of ${best} is known.`;
}

/** A bare "satisfiable" stands only while nothing speaks against it. */
function doubt(runs: readonly Run[], reference: Reference | undefined): string | undefined {
  const isDenied =
    reference?.kind === 'infeasible' || runs.some((run) => run.status === 'infeasible');
  return isDenied
    ? 'It shows no solution, and the reference or a run says that there is none.'
    : undefined;
}

/** Sets each run of one file against the reference, and against the other runs' solutions. */
export function judge({ reference }: Instance, runs: readonly Run[]): JudgedRun[] {
  const best = bestOf(runs, reference);
  const isFeasible = best !== undefined || reference?.kind === 'feasible';
  const doubted = isFeasible ? undefined : doubt(runs, reference);
  return runs.map((run) => ({
    ...run,
    reference,
    best,
    flag: run.fault ?? (run.unchecked ? doubted : contradiction(run, reference, best)),
  }));
}

export function isProved({ status, flag }: JudgedRun): boolean {
  return flag === undefined && (status === 'optimal' || status === 'infeasible');
}
