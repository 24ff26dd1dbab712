import {
  ALWAYS,
  FormulaBuilder,
  literalOf,
  Meter,
  negate,
  type Operand,
  type Task,
  variableOf,
} from '@pincer/core';
import { MAX_RANGE } from '../expressions/bounds.js';
import {
  Condition,
  type Expression,
  type Global,
  type Quantity,
} from '../expressions/expressions.js';
import { type Exact, signOf } from '../expressions/numbers.js';
import { expand, SMALL_TREE } from '../expressions/traversal.js';
import type { Question } from '../question.js';
import { flatten, type Goal, goalOf, isLiteral, partsOf } from './goals.js';
import { LinearSum, type Relation } from './linear-sum.js';
import { Names } from './names.js';

/** What a rule, and each of its terms, costs in the units of a task. */
export const RULE_WORK = 100;
export const TERM_WORK = 15;

/**
 * Turns conditions into clauses, rows and global constraints. An auxiliary variable is tied to its
 * meaning only in the directions that are used (Plaisted and Greenbaum). The model's bits are the
 * first variables. Definitions wait in a list until `flush`, so nothing recurses.
 */
export class Encoder {
  readonly builder: FormulaBuilder;
  readonly names: Names;
  readonly meter = new Meter();
  private readonly sum = new LinearSum();
  private readonly pending: Goal[] = [];
  private readonly pendingGuards: number[] = [];
  private readonly definedLiterals = new Set<number>();
  private readonly definedColumns = { over: new Set<Quantity>(), under: new Set<Quantity>() };
  /** Large conditions that were written out under some guard, and rules of definitions. */
  private readonly written = new Set<Condition>();

  constructor({ bitCount, integers }: Question) {
    this.builder = new FormulaBuilder(bitCount);
    this.names = new Names(this.builder);
    for (const { range, bit } of integers) this.builder.addInteger(range, bit);
  }

  /** Makes each condition hold wherever its guard is true. */
  *require(conditions: readonly Condition[], guards?: readonly number[]): Task {
    for (let i = 0; i < conditions.length; i++) {
      this.defer(goalOf(conditions[i], true), guards?.[i] ?? ALWAYS);
      while (!this.enforcePending()) yield this.meter.take();
    }
  }

  *flush(): Task {
    while (!this.enforcePending()) yield this.meter.take();
  }

  /** A clause that is true only if the condition has this value, and can be true whenever it has. */
  clauseFor(condition: Condition, value: boolean): number[] {
    return flatten(goalOf(condition, value), 'one').map((goal) => this.name(goal));
  }

  /** The same, as one literal. */
  literalFor(condition: Condition, value: boolean): number {
    return this.name(goalOf(condition, value));
  }

  /** Adds a term that may err only upwards, or else only downwards. */
  addTerm(sum: LinearSum, term: Expression, weight: Exact, errsUpwards: boolean): void {
    const isOver = signOf(weight) > 0 === errsUpwards;
    if (!(term instanceof Condition)) sum.addColumn(this.columnFor(term, isOver), weight);
    else if (term.connective === 'variable') sum.addColumn(term.bit, weight);
    else if (isOver) sum.addLiteral(negate(this.literalFor(term, false)), weight);
    else sum.addLiteral(this.literalFor(term, true), weight);
  }

  private defer(goal: Goal, guard: number): void {
    this.pending.push(goal);
    this.pendingGuards.push(guard);
  }

  /** Returns false when it is time to yield. */
  private enforcePending(): boolean {
    for (let goal = this.pending.pop(); goal; goal = this.pending.pop()) {
      this.enforce(goal, this.pendingGuards.pop() as number);
      if (this.meter.add(RULE_WORK)) return false;
    }
    return true;
  }

  private name(goal: Goal): number {
    const { condition, value } = goal;
    if (condition.connective === 'variable') return literalOf(condition.bit, !value);
    if (condition.connective === 'isSet') {
      return literalOf(this.columnFor(condition.operands[0] as Quantity, !value), !value);
    }
    const positive = this.names.literalOf(condition);
    const literal = value ? positive : negate(positive);
    if (!this.definedLiterals.has(literal)) this.defer(goal, literal);
    this.definedLiterals.add(literal);
    return literal;
  }

  /** A column that is at or over the quantity's value, or else at or under it. */
  private columnFor(quantity: Quantity, isOver: boolean): number {
    const { column } = quantity;
    if (column?.kind === 'variable') return column.bit;
    if (column?.kind !== 'defined') return this.names.columnOf(quantity);
    const defined = this.definedColumns[isOver ? 'over' : 'under'];
    if (!defined.has(quantity)) {
      defined.add(quantity);
      const rule = column.rule(isOver);
      if (this.isNew(rule)) this.defer(goalOf(rule, true), ALWAYS);
    }
    return this.names.columnOf(quantity.operands[0] as Quantity);
  }

  private isNew(condition: Condition): boolean {
    return this.written.size < this.written.add(condition).size;
  }

  private enforce(goal: Goal, guard: number): void {
    const { condition, value } = goal;
    const { connective, operands, global } = condition;
    if (partsOf(goal, 'all')) {
      for (const part of flatten(goal, 'all').reverse()) this.defer(part, guard);
    } else if (connective === 'notPositive') {
      this.compare(operands[0] as Quantity, value ? 'notPositive' : 'positive', guard);
    } else if (connective === 'zero' && value) {
      this.compare(operands[0] as Quantity, 'zero', guard);
    } else if (connective === 'xor') {
      const [left, right] = operands as Condition[];
      this.addClause([this.literalFor(left, true), this.literalFor(right, value)], guard);
      this.addClause([this.literalFor(left, false), this.literalFor(right, !value)], guard);
    } else if (global) {
      if (value) this.addGlobal(global, guard);
      else this.defer(goalOf(global.violation(), true), guard);
      this.meter.add(TERM_WORK * operands.length);
    } else if (!(connective === 'zero' && this.addDifference(operands[0] as Quantity, guard))) {
      this.enforceOneOf(flatten(goal, 'one'), guard);
    }
  }

  /** In "a literal implies a rule", the literal itself guards the rule. */
  private enforceOneOf(goals: readonly Goal[], guard: number): void {
    this.meter.add(TERM_WORK * goals.length);
    if (goals.length <= (guard === ALWAYS ? 2 : 1)) {
      const rule = goals.find((goal) => !isLiteral(goal));
      const other = goals.find((goal) => goal !== rule);
      const isGuarded = rule && (!other || isLiteral(other));
      if (isGuarded && (rule.condition.treeSize <= SMALL_TREE || this.isNew(rule.condition))) {
        this.defer(rule, other ? negate(this.name(other)) : guard);
        return;
      }
    }
    this.addClause(
      goals.map((goal) => this.name(goal)),
      guard,
    );
  }

  private addClause(clause: number[], guard: number): void {
    if (guard !== ALWAYS) clause.unshift(negate(guard));
    this.builder.addHard(clause);
  }

  /** The terms of an equation are exact. Those of an inequality may err only against it. */
  private compare(quantity: Quantity, relation: Relation, guard: number): void {
    const { sum } = this;
    sum.clear();
    const constant = expand(quantity, (term, weight) => {
      this.addTerm(sum, term, weight, relation !== 'positive');
      if (relation === 'zero') this.exactColumnFor(term);
    });
    sum.close(constant);
    this.meter.add(TERM_WORK * sum.columns.length);
    this.names.addCompletion(sum.writeRow(this.builder, relation, guard));
  }

  /** Ties a term to its variable in both directions. */
  private exactColumnFor(term: Expression): number {
    if (term instanceof Condition) return variableOf(this.exactLiteralFor(term));
    this.columnFor(term, false);
    return this.columnFor(term, true);
  }

  private exactLiteralFor(condition: Condition): number {
    this.literalFor(condition, false);
    return this.literalFor(condition, true);
  }

  /** Writes x − y + c ≠ 0 as an all-different, if the quantity has that form. */
  private addDifference(quantity: Quantity, guard: number): boolean {
    const { operands, factors, constant, decimals } = quantity;
    const isPair =
      operands.length === 2 && operands.every((term) => 'column' in term && term.column);
    if (!isPair || decimals > 0 || typeof constant !== 'number') return false;
    if (!(factors.includes(1) && factors.includes(-1)) || operands[0] === operands[1]) return false;
    const terms = (factors[0] === 1 ? operands : operands.toReversed()) as Quantity[];
    if (Math.abs(constant) + (terms[0].greatest as number) > MAX_RANGE) return false;
    const items = terms.map((term, i) => ({
      column: this.exactColumnFor(term),
      offset: i === 0 ? constant : 0,
    }));
    this.builder.addGlobal({ kind: 'all-different', guard, items });
    return true;
  }

  private addGlobal(global: Global, guard: number): void {
    const operandFor = (quantity: Quantity): Operand => {
      const term = quantity.column ? quantity : quantity.operands.at(0);
      return { column: term ? this.exactColumnFor(term) : -1, offset: quantity.least as number };
    };
    const literalFor = (condition: Condition): number => this.exactLiteralFor(condition);
    this.builder.addGlobal(global.toConstraint(guard, operandFor, literalFor));
  }
}
