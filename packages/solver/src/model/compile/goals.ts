import { Condition, type Quantity, weigh } from '../expressions/expressions.js';
import { SMALL_TREE } from '../expressions/traversal.js';

/** A condition with the value that it is to have. */
export interface Goal {
  readonly condition: Condition;
  readonly value: boolean;
}

/** The goal's condition is no `not`. */
export function goalOf(outer: Condition, wanted: boolean): Goal {
  let condition = outer;
  let value = wanted;
  while (condition.connective === 'not') {
    condition = condition.operands[0] as Condition;
    value = !value;
  }
  return { condition, value };
}

export function isLiteral({ condition }: Goal): boolean {
  return condition.connective === 'variable' || condition.connective === 'isSet';
}

/** The conditions that must all have the goal's value, or of which one must, if it is that kind. */
export function partsOf(goal: Goal, needs: 'all' | 'one'): readonly Condition[] | undefined {
  const { connective, operands } = goal.condition;
  if (connective === 'zero' && !goal.value && needs === 'one') {
    const sides = [operands[0] as Quantity, weigh(operands, [-1])];
    return sides.map((side) => new Condition('notPositive', [side]));
  }
  const opens = goal.value === (needs === 'all') ? 'and' : 'or';
  return connective === opens ? (operands as Condition[]) : undefined;
}

/** The goals that must all be met, or of which one must, with nested ones of that kind opened. */
export function flatten(root: Goal, needs: 'all' | 'one'): Goal[] {
  const leaves: Goal[] = [];
  const seen = root.condition.treeSize > SMALL_TREE && [new Set(), new Set()];
  const stack = [root];
  for (let goal = stack.pop(); goal; goal = stack.pop()) {
    const { condition, value } = goal;
    if (seen && condition.treeSize > SMALL_TREE) {
      if (seen[Number(value)].has(condition)) continue;
      seen[Number(value)].add(condition);
    }
    const parts = partsOf(goal, needs);
    if (!parts) leaves.push(goal);
    else for (let i = parts.length - 1; i >= 0; i--) stack.push(goalOf(parts[i], value));
  }
  return leaves;
}
