import { literalOf, negate } from '@pincer/core';
import { type ClauseSink, encodeWeightedAtMost } from '@pincer/sat';
import { linearFormOf } from './evaluate.js';
import type { Condition, Quantity } from './expressions.js';

/** A condition with the value that it is to have. */
type Goal = readonly [condition: Condition, value: boolean];

function withoutNots([condition, value]: Goal): Goal {
  let inner = condition;
  let wanted = value;
  while (inner.connective === 'not') {
    inner = inner.operands[0] as Condition;
    wanted = !wanted;
  }
  return [inner, wanted];
}

/** The goals that must all be met, or of which one must, with nested ones of that kind opened. */
function flatten(root: Goal, needs: 'all' | 'one'): Goal[] {
  const leaves: Goal[] = [];
  const seen = [new Set<Condition>(), new Set<Condition>()];
  const stack = [root];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [condition, value] = withoutNots(next);
    if (seen[Number(value)].has(condition)) continue;
    seen[Number(value)].add(condition);
    if (condition.connective !== (value === (needs === 'all') ? 'and' : 'or')) {
      leaves.push([condition, value]);
    } else {
      for (const operand of condition.operands.toReversed())
        stack.push([operand as Condition, value]);
    }
  }
  return leaves;
}

/**
 * Turns conditions into clauses. A named sub-condition is tied to its variable only in the
 * directions that are used (Plaisted and Greenbaum). The model's bits are the first variables.
 */
export class Encoder {
  private readonly variables = new Map<Condition, number>();
  private readonly defined = new Set<number>();
  private readonly pending: (readonly [goal: Goal, guard: number])[] = [];

  constructor(private readonly sink: ClauseSink) {}

  /** Makes the condition hold, or hold wherever `guard` is true. */
  require(condition: Condition, guard?: number): void {
    this.enforce([condition, true], guard);
    this.definePending();
  }

  /** A clause that is true only if the condition has this value, and can be true whenever it has. */
  clauseFor(condition: Condition, value: boolean): number[] {
    const clause = this.alternativesOf([condition, value]);
    this.definePending();
    return clause;
  }

  /** The same, as one literal. */
  literalFor(condition: Condition, value: boolean): number {
    const literal = this.name([condition, value]);
    this.definePending();
    return literal;
  }

  private definePending(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.enforce(...next);
  }

  private name(goal: Goal): number {
    const [condition, value] = withoutNots(goal);
    if (condition.connective === 'variable') return literalOf(condition.bit, !value);
    const variable = this.variables.get(condition) ?? this.sink.addVariable();
    this.variables.set(condition, variable);
    const literal = literalOf(variable, !value);
    if (!this.defined.has(literal)) this.pending.push([[condition, value], literal]);
    this.defined.add(literal);
    return literal;
  }

  private alternativesOf(goal: Goal): number[] {
    return flatten(goal, 'one').map((alternative) => this.name(alternative));
  }

  private enforce(goal: Goal, guard: number | undefined): void {
    const unless = guard === undefined ? [] : [negate(guard)];
    for (const [condition, value] of flatten(goal, 'all')) {
      if (condition.connective === 'notPositive') {
        this.compare(condition.operands[0] as Quantity, value, guard);
      } else if (condition.connective === 'xor') {
        const [left, right] = condition.operands as Condition[];
        this.sink.addClause([...unless, this.name([left, true]), this.name([right, value])]);
        this.sink.addClause([...unless, this.name([left, false]), this.name([right, !value])]);
      } else {
        this.sink.addClause(unless.concat(this.alternativesOf([condition, value])));
      }
    }
  }

  /** In whole units, sum > 0 is −sum ≤ −1. */
  private compare(quantity: Quantity, isNotPositive: boolean, guard: number | undefined): void {
    const { terms, constant } = linearFormOf(quantity);
    const sign = isNotPositive ? 1n : -1n;
    const encoded = terms.map(({ condition, weight }) => ({
      weight: sign * weight,
      // Each literal may err only towards a greater sum.
      literal:
        sign * weight > 0n ? negate(this.name([condition, false])) : this.name([condition, true]),
    }));
    encodeWeightedAtMost(this.sink, encoded, isNotPositive ? -constant : constant - 1n, guard);
  }
}
