import {
  ALWAYS,
  type Assignment,
  digitCountOf,
  exactWeight,
  type Formula,
  FormulaBuilder,
  isNegated,
  isTrue,
  literalOf,
  negate,
  type Row,
  rangesOf,
  renameGlobal,
  softCostOf,
  type Task,
  variableOf,
} from '@pincer/core';
import type { Selection } from './selection.js';

/** Variable 0 of a restricted formula is true. It stands for the fixed literals of a constraint. */
const TRUTH = literalOf(0);

/** Builds the formula that is left when all but a selection is fixed, in time for its size alone. */
export class Restriction {
  /** By variable: its number in the restricted formula, or 0 if it is fixed. */
  private readonly renamed: Int32Array;
  /** The free variables, from the restricted formula's variable 1 on. */
  private readonly variables: number[] = [];
  private readonly ranges: Float64Array;
  private change: number[] = [];
  private builder = new FormulaBuilder();
  private assignment: Assignment = new Uint8Array(0);

  constructor(private readonly selection: Selection) {
    this.renamed = new Int32Array(selection.formula.variableCount);
    this.ranges = rangesOf(selection.formula);
  }

  /** Whether the last formula built has every solution of the whole. */
  get isWhole(): boolean {
    return this.variables.length === this.ranges.length && this.selection.rows.length === 0;
  }

  *build(assignment: Assignment): Task<Formula> {
    const { selection } = this;
    const { formula, meter } = selection;
    const rowCount = formula.structure?.rows.guards.length ?? 0;
    this.assignment = assignment;
    this.declareColumns();
    for (const constraint of selection.constraints) {
      const row = constraint - formula.clauseCount;
      if (row < 0) this.addClause(constraint);
      else if (row < rowCount) this.addFormulaRow(row);
      else this.addGlobal(row - rowCount);
      if (meter.add(4)) yield meter.take();
    }
    for (const row of selection.rows) this.addRow(row);
    this.addChangeClause();
    return this.builder.build();
  }

  /** It differs from the cost in the whole formula by a constant. */
  costOf(part: Formula, assignment: Assignment): bigint {
    const { change } = this;
    const isSame = change.length > 0 && !change.some((literal) => isTrue(assignment, literal));
    return softCostOf(part, assignment) - (isSame ? 1n : 0n);
  }

  /** The solution that it was built from, on the restricted formula's variables. */
  lower(): Assignment {
    const part = new Uint8Array(this.variables.length + 1).fill(1);
    for (const [i, variable] of this.variables.entries()) part[i + 1] = this.assignment[variable];
    return part;
  }

  lift(part: Assignment): Assignment {
    const whole = this.assignment.slice();
    for (const [i, variable] of this.variables.entries()) whole[variable] = part[i + 1];
    return whole;
  }

  private declareColumns(): void {
    const { variables, renamed, ranges } = this;
    for (const variable of variables) renamed[variable] = 0;
    variables.length = 0;
    this.builder = new FormulaBuilder().addHard([TRUTH]);
    for (const column of this.selection.columns) {
      if (ranges[column] > 1) this.builder.addInteger(ranges[column], variables.length + 1);
      for (let digit = 0; digit < digitCountOf(ranges[column]); digit++) {
        renamed[column + digit] = variables.push(column + digit);
      }
    }
    this.builder.ensureVariables(variables.length + 1);
    this.selection.meter.add(5 * variables.length);
  }

  /** The solution pays 1 for this clause, so one that ties beats it, and search crosses plateaus. */
  private addChangeClause(): void {
    const { columns, roles, values } = this.selection;
    const decisions = columns.filter(
      (column) => this.ranges[column] === 1 && roles.isDecision[column],
    );
    const changes = decisions.map((column) =>
      literalOf(this.renamed[column], values[column] === 1),
    );
    this.change = this.isWhole ? [] : changes;
    if (this.change.length > 0) this.builder.addSoft(this.change, 1);
  }

  private rename(literal: number): number {
    const variable = this.renamed[variableOf(literal)];
    if (variable > 0) return literalOf(variable, isNegated(literal));
    return isTrue(this.assignment, literal) ? TRUTH : negate(TRUTH);
  }

  private addClause(clause: number): void {
    const { formula, meter } = this.selection;
    const literals: number[] = [];
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
      const literal = this.rename(formula.literals[i]);
      if (literal === TRUTH) return;
      if (literal !== negate(TRUTH)) literals.push(literal);
    }
    meter.add(8 + 3 * literals.length);
    if (clause < formula.hardCount) this.builder.addHard(literals);
    else this.builder.addSoft(literals, exactWeight(formula, clause));
  }

  private addFormulaRow(row: number): void {
    const rows = this.selection.formula.structure?.rows;
    if (!rows) return;
    const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
    const values = rows.values.subarray(rows.starts[row], rows.starts[row + 1]);
    this.addRow({
      columns,
      values,
      lower: rows.lower[row],
      upper: rows.upper[row],
      guard: rows.guards[row],
    });
  }

  private addRow(row: Row): void {
    const { lower = -Infinity, upper = Infinity, guard: ownGuard = ALWAYS } = row;
    const guard = ownGuard === ALWAYS ? TRUTH : this.rename(ownGuard);
    if (guard === negate(TRUTH)) return;
    const columns: number[] = [];
    const values: number[] = [];
    let fixed = 0;
    for (let i = 0; i < row.columns.length; i++) {
      const column = row.columns[i];
      if (this.renamed[column] === 0) fixed += row.values[i] * this.selection.values[column];
      else {
        columns.push(this.renamed[column]);
        values.push(row.values[i]);
      }
    }
    this.selection.meter.add(30 + (row.columns.length >> 1) + 5 * columns.length);
    const sides = { lower: lower - fixed, upper: upper - fixed };
    this.builder.addRow({ columns, values, ...sides, guard: guard === TRUTH ? ALWAYS : guard });
  }

  private addGlobal(index: number): void {
    const { formula, values, meter } = this.selection;
    const constraint = formula.structure?.globals[index];
    if (!constraint) return;
    const restricted = renameGlobal(
      constraint,
      ({ column, offset }) => {
        meter.add(15);
        const isFree = this.renamed[column] > 0;
        return isFree
          ? { column: this.renamed[column], offset }
          : { column: -1, offset: offset + values[column] };
      },
      (literal) => {
        meter.add(4);
        return this.rename(literal);
      },
    );
    this.builder.addGlobal(restricted);
  }
}
