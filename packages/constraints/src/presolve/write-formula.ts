import {
  ALWAYS,
  type Formula,
  FormulaBuilder,
  type GlobalConstraint,
  isNegated,
  type Link,
  literalOf,
  negate,
  type Operand,
  rangesOf,
  readColumns,
  renameGlobal,
  type Simplified,
  type Task,
  variableOf,
  writeColumns,
} from '@pincer/core';
import type { Draft, DraftRow } from './draft.js';
import { clauseOf } from './row-shapes.js';

/** Leaves out the tasks that are absent and the arcs that are unused. */
function withoutFalseParts(draft: Draft, constraint: GlobalConstraint): GlobalConstraint {
  const mayHold = (literal: number): boolean => draft.truthOf(literal) !== false;
  if (constraint.kind === 'all-different') return constraint;
  if (constraint.kind === 'circuit') {
    const kept = (list: Int32Array): Int32Array => list.filter((_, arc) => mayHold(used[arc]));
    const { from, to, used } = constraint;
    return { ...constraint, from: kept(from), to: kept(to), used: kept(used) };
  }
  const tasks = constraint.tasks.filter(({ present }) => mayHold(present));
  return { ...constraint, tasks } as GlobalConstraint;
}

/** Writes the open columns, each counted from its lower bound. */
class FormulaWriter {
  readonly builder = new FormulaBuilder();
  /** The new number of each open column, or −1. */
  readonly renamed: Int32Array;
  /** What the draft costs beyond the builder's soft clauses. */
  constant: bigint;
  /** A variable that is always true, since an arc needs a literal even once it is fixed. */
  truth = -1;

  constructor(private readonly draft: Draft) {
    this.renamed = new Int32Array(draft.columnCount).fill(-1);
    this.constant = draft.constant;
  }

  addColumn(column: number): void {
    const { builder } = this;
    const { lower, upper, costs } = this.draft;
    const range = upper[column] - lower[column];
    if (range > 0) {
      this.renamed[column] = range > 1 ? builder.addInteger(range) : builder.addVariable();
    }
    if (costs[column] === 0n) return;
    this.constant += costs[column] * BigInt(lower[column]);
    if (range > 0) this.constant -= builder.addCost(this.renamed[column], costs[column]);
  }

  addRow(row: DraftRow): void {
    const { draft, builder } = this;
    if (draft.truthOf(row.guard) === false) return;
    const guard = this.condition(row.guard);
    const clause = clauseOf(draft, row)?.map((literal) => this.literal(literal));
    if (clause) {
      builder.addHard(guard === ALWAYS ? clause : [...clause, negate(guard)]);
      return;
    }
    const columns: number[] = [];
    const values: number[] = [];
    let shift = 0;
    for (let i = row.start; i < row.end; i++) {
      const column = draft.columns[i];
      shift += draft.values[i] * draft.lower[column];
      if (draft.isFixed(column)) continue;
      columns.push(this.renamed[column]);
      values.push(draft.values[i]);
    }
    builder.addRow({ columns, values, lower: row.lower - shift, upper: row.upper - shift, guard });
  }

  addGlobal(constraint: GlobalConstraint): void {
    const { draft, builder } = this;
    if (draft.truthOf(constraint.guard) === false) return;
    const operand = ({ column, offset }: Operand): Operand => ({
      column: this.renamed[column],
      offset: offset + draft.lower[column],
    });
    const kept = withoutFalseParts(draft, constraint);
    const written = renameGlobal(kept, operand, (literal) => this.condition(literal));
    if (written.kind !== 'circuit' || !written.used.includes(ALWAYS)) {
      builder.addGlobal(written);
      return;
    }
    if (this.truth < 0) {
      this.truth = builder.addVariable();
      builder.addHard([literalOf(this.truth)]);
    }
    const used = written.used.map((one) => (one === ALWAYS ? literalOf(this.truth) : one));
    builder.addGlobal({ ...written, used });
  }

  addSoftClause(literals: readonly number[], weight: bigint): void {
    const { draft } = this;
    if (literals.some((literal) => draft.truthOf(literal))) return;
    const open = literals.filter((literal) => draft.truthOf(literal) === undefined);
    const renamed = open.map((literal) => this.literal(literal));
    this.builder.addSoft(renamed, weight);
  }

  private literal(literal: number): number {
    return literalOf(this.renamed[variableOf(literal)], isNegated(literal));
  }

  /** For a literal that is not false. */
  private condition(literal: number): number {
    return this.draft.truthOf(literal) ? ALWAYS : this.literal(literal);
  }
}

/** The link keeps hold of the bounds and the steps alone, so that the draft's rows can be freed. */
function mapsBetween(
  parent: Formula,
  child: Formula,
  { lower, upper, postsolve }: Draft,
  { renamed, truth }: FormulaWriter,
): Pick<Link, 'lift' | 'lower'> {
  const parentRanges = rangesOf(parent);
  const childRanges = rangesOf(child);
  return {
    lift(assignment) {
      const values = readColumns(childRanges, assignment);
      const point = lower.slice();
      for (let column = 0; column < point.length; column++) {
        if (renamed[column] >= 0) point[column] += values[renamed[column]];
      }
      for (let step = postsolve.length - 1; step >= 0; step--) postsolve[step].lift?.(point);
      return writeColumns(parentRanges, point, new Uint8Array(parent.variableCount));
    },
    lower(assignment) {
      const point = readColumns(parentRanges, assignment);
      for (const step of postsolve) step.lower?.(point);
      const values = new Float64Array(child.variableCount);
      if (truth >= 0) values[truth] = 1;
      for (let column = 0; column < point.length; column++) {
        if (renamed[column] < 0) continue;
        const value = Math.min(point[column], upper[column]);
        values[renamed[column]] = Math.max(0, value - lower[column]);
      }
      return writeColumns(childRanges, values, new Uint8Array(child.variableCount));
    },
  };
}

const WRITE_WORK = 20;

function* writeParts(draft: Draft, writer: FormulaWriter): Task {
  const { meter } = draft;
  for (let column = 0; column < draft.columnCount; column++) {
    writer.addColumn(column);
    if (meter.add(WRITE_WORK)) yield meter.take();
  }
  yield* draft.eachRow((row) => {
    writer.addRow(row);
    meter.add(WRITE_WORK + 4 * (row.end - row.start));
  });
  for (const constraint of draft.globals) {
    writer.addGlobal(constraint);
    if (meter.add(10 * WRITE_WORK)) yield meter.take();
  }
  for (const { literals, weight } of draft.softClauses) {
    writer.addSoftClause(literals, weight);
    if (meter.add(WRITE_WORK + 4 * literals.length)) yield meter.take();
  }
}

/** The formula that a draft of `parent` has become. */
export function* writeFormula(parent: Formula, draft: Draft): Task<Simplified> {
  const writer = new FormulaWriter(draft);
  if (draft.isInfeasible) writer.builder.addHard([]);
  else yield* writeParts(draft, writer);
  // A formula's own constant is never negative.
  const offset = writer.constant < 0n ? writer.constant : 0n;
  const formula = writer.builder.addConstant(writer.constant - offset).build(parent.objective);
  yield draft.meter.take();
  const maps = mapsBetween(parent, formula, draft, writer);
  return { formula, link: { kind: 'equivalent', offset, ...maps } };
}
