import { type Formula, linearCostOf, type Structure, sizeOf } from '@pincer/core';
import { together } from './stages.js';

/** Up to this size, a proof often takes less time than starting the other stages. */
const TINY = 500;
/** With at most this many terms, a cost is a makespan or a count, in which cores find nothing. */
const FEW_TERMS = 3;

/** What the pipeline for integers, rows and global constraints is chosen by. */
interface RowTraits {
  readonly costTerms: number;
  /** The part of all terms and literals that lie in unguarded rows which do more than count. */
  readonly weighted: number;
  /** The part that lie in guarded rows and global constraints, of which an LP sees little. */
  readonly hidden: number;
}

function traitsOf(formula: Formula, { rows, ranges }: Structure): RowTraits {
  const { costs, longerClauses } = linearCostOf(formula);
  let weighted = 0;
  let hidden = sizeOf(formula) - formula.literals.length - rows.columns.length;
  for (let row = 0; row < rows.guards.length; row++) {
    const [start, end] = [rows.starts[row], rows.starts[row + 1]];
    let isCount = true;
    for (let i = start; i < end && isCount; i++) {
      isCount = Math.abs(rows.values[i]) === 1 && ranges[rows.columns[i]] === 1;
    }
    if (rows.guards[row] >= 0) hidden += end - start;
    else if (!isCount) weighted += end - start;
  }
  const softLiterals = formula.literals.length - formula.starts[formula.hardCount];
  const size = Math.max(1, sizeOf(formula) - softLiterals);
  return {
    costTerms: costs.reduce((count, cost) => count + (cost === 0 ? 0 : 1), longerClauses.length),
    weighted: weighted / size,
    hidden: hidden / size,
  };
}

/** The pipeline for a formula that has more than clauses. */
export function modelPipeline(formula: Formula, structure: Structure): string {
  const { costTerms, weighted, hidden } = traitsOf(formula, structure);
  const size = sizeOf(formula);
  const cuts = hidden > 0.3 ? 0.3 : weighted > 0.5 ? 8 : 3;
  const branches = together(
    `branch-and-cut(share=${cuts})`,
    costTerms > FEW_TERMS && 'lcg-cores',
    `lcg(share=${costTerms > FEW_TERMS ? 0.5 : 3})`,
    costTerms > 0 && 'lcg-lns',
    'feasibility-jump',
  );
  const pipeline = `feasibility-jump(work=${2e6 + 100 * size}) | presolve | (${branches})`;
  return size <= TINY ? `lcg(work=2e5) | ${pipeline}` : pipeline;
}
