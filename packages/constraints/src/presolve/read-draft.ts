import {
  clauseAt,
  exactWeight,
  type Formula,
  linearCostOf,
  rangesOf,
  type Task,
} from '@pincer/core';
import { Draft } from './draft.js';

const ROW_WORK = 15;

export function* readDraft(formula: Formula): Task<Draft> {
  const { structure, starts, literals } = formula;
  const draft = new Draft(rangesOf(formula).slice());
  const { meter } = draft;
  const { constant, costs, exactCosts, longerClauses } = linearCostOf(formula);
  draft.constant = constant;
  draft.isInfeasible = formula.contradictory;
  draft.globals = [...(structure?.globals ?? [])];
  for (let column = 0; column < costs.length; column++) {
    draft.costs.push(costs[column] === 0 ? 0n : (exactCosts?.[column] ?? BigInt(costs[column])));
    if (meter.add(5)) yield meter.take();
  }
  for (let row = 0; structure && row < structure.rows.guards.length; row++) {
    const { rows } = structure;
    const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
    const values = rows.values.subarray(rows.starts[row], rows.starts[row + 1]);
    draft.addRow(columns, values, rows.lower[row], rows.upper[row], rows.guards[row]);
    if (meter.add(2 * ROW_WORK + columns.length)) yield meter.take();
  }
  for (let clause = 0; clause < formula.hardCount; clause++) {
    draft.addAtLeast(1, literals, starts[clause], starts[clause + 1]);
    if (meter.add(ROW_WORK + starts[clause + 1] - starts[clause])) yield meter.take();
  }
  for (const clause of longerClauses) {
    const own = Array.from(clauseAt(formula, clause));
    draft.softClauses.push({ literals: own, weight: exactWeight(formula, clause) });
    if (meter.add(2 * ROW_WORK + own.length)) yield meter.take();
  }
  return draft;
}
