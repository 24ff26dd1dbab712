import type { SimplexState } from './state.js';

const GROWTH = 100;
const NEGLIGIBLE = 1e-9;

/** Whether a nonbasic variable sits at the stand-in for an infinite side. */
export function isArtificial({ moves, lower, upper }: SimplexState, variable: number): boolean {
  const move = moves[variable];
  return move > 0 ? lower[variable] === -Infinity : move < 0 && upper[variable] === Infinity;
}

export function widenReach(state: SimplexState): void {
  state.reach *= GROWTH;
  state.isStale = true;
}

/** What a feasible basis shows about the true program, whose sides may be infinite. */
export function judgeOptimum(state: SimplexState): 'optimal' | 'unbounded' | 'confined' {
  const { moves, reduced, scratch, spare, basics } = state;
  let isPressing = false;
  for (let variable = 0; variable < state.variableCount; variable++) {
    if (!isArtificial(state, variable)) continue;
    if (Math.abs(reduced[variable]) <= state.dualTolerance) continue;
    isPressing = true;
    state.addColumn(variable, moves[variable], scratch);
  }
  state.steps += state.variableCount;
  state.hasArtificial = isPressing;
  if (!isPressing) return 'optimal';
  // Moving those variables outwards lowers the cost, for ever unless a basic variable blocks it.
  state.factors.solve(scratch, spare, false);
  for (let i = 0; i < spare.count; i++) {
    const change = spare.values[spare.indices[i]];
    const sides = change > 0 ? state.upper : state.lower;
    const isBlocked = Number.isFinite(sides[basics[spare.indices[i]]]);
    if (isBlocked && Math.abs(change) > NEGLIGIBLE) return 'confined';
  }
  return 'unbounded';
}
