import { type Assignment, digitCountOf } from '@pincer/core';
import { misuse } from './arguments.js';
import { Condition, type Expression, type Quantity, type Reader } from './expressions.js';
import { add, type Exact, multiply, signOf } from './numbers.js';
import { SMALL_TREE, visitUpwards } from './traversal.js';

/** The values of expressions under one assignment of a model's bits. */
export class Evaluator implements Reader {
  /** Only large trees are here. A small one is walked by recursion, which its size bounds. */
  private readonly known = new Map<Expression, Exact>();

  constructor(readonly bits: Assignment) {}

  amountOf(root: Expression): Exact {
    if (root.treeSize <= SMALL_TREE) return this.combine(root);
    const { known } = this;
    if (!known.has(root)) {
      visitUpwards(
        root,
        (expression) => expression.treeSize <= SMALL_TREE || known.has(expression),
        (expression) => known.set(expression, this.combine(expression)),
      );
    }
    return known.get(root) as Exact;
  }

  holds(condition: Condition): boolean {
    return this.amountOf(condition) === 1;
  }

  private combine(expression: Expression): Exact {
    if (expression instanceof Condition) return this.decide(expression) ? 1 : 0;
    const { operands, factors, column } = expression;
    if (column?.kind === 'variable') return this.readInteger(expression, column);
    if (column) return column.kind === 'free' ? column.compute(this) : this.amountOf(operands[0]);
    let total = expression.constant;
    for (let i = 0; i < operands.length; i++) {
      total = add(total, multiply(this.amountOf(operands[i]), factors[i]));
    }
    return total;
  }

  private readInteger({ greatest }: Quantity, column: { bit: number; name: string }): number {
    const first = column.bit;
    this.checkKnown(first, column.name);
    let value = 0;
    for (let bit = first + digitCountOf(greatest as number) - 1; bit >= first; bit--) {
      value = 2 * value + this.bits[bit];
    }
    return value;
  }

  private checkKnown(bit: number, name: string | undefined): void {
    if (bit >= this.bits.length) misuse(`${name} was added after this answer. Solve again.`);
  }

  private decide({ connective, operands, bit, name, global }: Condition): boolean {
    switch (connective) {
      case 'variable':
        this.checkKnown(bit, name);
        return this.bits[bit] === 1;
      case 'not':
      case 'zero':
        return this.amountOf(operands[0]) === 0;
      case 'isSet':
        return this.amountOf(operands[0]) === 1;
      case 'and':
        return this.countTrue(operands) === operands.length;
      case 'or':
        return this.countTrue(operands) > 0;
      case 'xor':
        return this.countTrue(operands) === 1;
      case 'notPositive':
        return signOf(this.amountOf(operands[0])) <= 0;
      case 'global':
        return global?.holds(this) === true;
    }
  }

  private countTrue(operands: readonly Expression[]): number {
    let count = 0;
    for (const operand of operands) count += this.amountOf(operand) as number;
    return count;
  }
}
