import {
  type Assignment,
  type Decimal,
  type Formula,
  FormulaBuilder,
  isTrue,
  type Sense,
  withRoom,
} from '@pincer/core';
import type { Weight } from '../weight.js';

const WEIGHT_LIMIT = 2n ** 64n;

/** Soft clauses, as they were given, whose weights a formula cannot hold. */
export class AwkwardClauses {
  readonly weights: Weight[] = [];
  private starts: Int32Array = new Int32Array(16);
  private literals: Int32Array = new Int32Array(64);

  add(clause: ArrayLike<number>, length: number, weight: Weight): void {
    const start = this.starts[this.weights.length];
    this.literals = withRoom(this.literals, start + length);
    for (let i = 0; i < length; i++) this.literals[start + i] = clause[i];
    this.starts = withRoom(this.starts, this.weights.length + 2);
    this.starts[this.weights.push(weight)] = start + length;
  }

  isSatisfied(index: number, assignment: Assignment): boolean {
    for (let i = this.starts[index]; i < this.starts[index + 1]; i++) {
      if (isTrue(assignment, this.literals[i])) return true;
    }
    return false;
  }

  clauseAt(index: number): Int32Array {
    return this.literals.subarray(this.starts[index], this.starts[index + 1]);
  }
}

/**
 * Clauses with any exact weights. With cost the weight of the false soft clauses of both lists,
 * the objective is offset + cost when minimising, and offset − cost when maximising.
 */
export interface ExactClauses {
  /** The hard clauses, the soft ones of whole positive weight, and the count of all variables. */
  readonly plain: Formula;
  readonly awkward: AwkwardClauses;
  readonly sense: Sense;
  readonly offset: Weight;
}

export class ClauseCollector {
  sense: Sense = 'minimize';
  offset: Weight = 0;
  readonly builder: FormulaBuilder;
  private readonly awkward = new AwkwardClauses();

  constructor(variableCount = 0) {
    this.builder = new FormulaBuilder(variableCount);
  }

  addSoft(clause: ArrayLike<number>, weight: Weight, length: number = clause.length): void {
    if (typeof weight === 'number' && weight >= 0) {
      this.builder.addSoft(clause, weight, length);
    } else if (isLargeWhole(weight)) {
      this.builder.addSoft(clause, weight.units, length);
    } else {
      // With no weight, the builder only checks the literals and counts their variables.
      this.builder.addSoft(clause, 0, length);
      this.awkward.add(clause, length, weight);
    }
  }

  finish(): ExactClauses {
    const { awkward, sense, offset } = this;
    return { plain: this.builder.build(), awkward, sense, offset };
  }
}

function isLargeWhole(weight: Weight): weight is Decimal {
  if (typeof weight === 'number') return false;
  return weight.decimals === 0 && weight.units > 0n && weight.units < WEIGHT_LIMIT;
}

export function satisfies(assignment: Assignment, clause: Int32Array): boolean {
  return clause.some((literal) => isTrue(assignment, literal));
}
