import {
  type Assignment,
  clauseAt,
  completeTaskNow,
  definePlugin,
  eachClause,
  exactWeight,
  type Formula,
  type GlobalConstraint,
  literalOf,
  type Simplified,
  type Structure,
  type Task,
} from '@pincer/core';
import type { SatSolver } from '@pincer/sat';
import { encodeAllDifferent } from '../all-different/encoding.js';
import { encodeCircuit } from '../circuit/encoding.js';
import { encodeCumulative } from '../cumulative/encoding.js';
import { encodeRow } from '../linear/encoding.js';
import { encodeNoOverlap } from '../no-overlap/encoding.js';
import { ClauseWriter } from './clause-writer.js';

/** With the formula's own variables fixed, the extra ones follow with hardly any search. */
const COMPLETION_CONFLICTS = 1000;

/** Sets the extra variables. For what is no solution, they are left at 0. */
function complete(solver: SatSolver, assignment: Assignment, variableCount: number): Assignment {
  const whole = new Uint8Array(variableCount);
  whole.set(assignment);
  const fixed = Array.from(assignment, (value, variable) => literalOf(variable, value === 0));
  const answer = completeTaskNow(solver.solve(fixed, { conflicts: COMPLETION_CONFLICTS }));
  return answer === 'satisfiable' ? solver.readModel(whole) : whole;
}

function encodeGlobal(writer: ClauseWriter, constraint: GlobalConstraint): Task {
  switch (constraint.kind) {
    case 'all-different':
      return encodeAllDifferent(writer, constraint);
    case 'no-overlap':
      return encodeNoOverlap(writer, constraint);
    case 'cumulative':
      return encodeCumulative(writer, constraint);
    case 'circuit':
      return encodeCircuit(writer, constraint);
  }
}

function* encodeStructure(writer: ClauseWriter, { ranges, rows, globals }: Structure): Task {
  for (let column = 0; column < ranges.length; column++) {
    if (ranges[column] > 1) writer.termsOf(column);
    if (writer.meter.add(1)) yield writer.meter.take();
  }
  for (const [row, guard] of rows.guards.entries()) {
    const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
    const values = rows.values.subarray(rows.starts[row], rows.starts[row + 1]);
    const [lower, upper] = [rows.lower[row], rows.upper[row]];
    yield* encodeRow(writer, { columns, values, lower, upper, guard });
  }
  for (const constraint of globals) yield* encodeGlobal(writer, constraint);
}

/** The same problem in clauses alone. Its first variables, and its costs, are the formula's. */
export function* encodeFormula(formula: Formula): Task<Simplified | undefined> {
  if (!formula.structure) return undefined;
  const writer = new ClauseWriter(formula.structure.ranges);
  const { builder, solver } = writer;
  builder.addConstant(formula.constant);
  if (formula.contradictory) builder.addHard([]);
  yield* eachClause(formula, (clause) => {
    if (clause < formula.hardCount) builder.addHard(clauseAt(formula, clause));
    else builder.addSoft(clauseAt(formula, clause), exactWeight(formula, clause));
  });
  yield* encodeStructure(writer, formula.structure);
  const encoded = builder.build(formula.objective);
  return {
    formula: encoded,
    link: {
      kind: 'equivalent',
      offset: 0n,
      lift: (assignment) => assignment.slice(0, formula.variableCount),
      lower: (assignment) => complete(solver, assignment, encoded.variableCount),
    },
  };
}

export const encode = definePlugin({
  name: 'encode',
  yieldsName: true,
  contract: 'simplifier',
  summary: 'Writes integers, rows and global constraints as clauses, for stages that need them.',
  understands: ['linear', 'all-different', 'no-overlap', 'cumulative', 'circuit'],
  create: () => ({ simplify: ({ formula }) => encodeFormula(formula) }),
});
