import { type Expression, isSum, type Quantity } from './expressions.js';
import { add, type Exact, multiply, tenTo } from './numbers.js';

/** Up to this tree size, walking an expression again costs less than remembering it. */
export const SMALL_TREE = 32;

/** Visits each expression that `isDone` does not yet know, after its operands, with no recursion. */
export function visitUpwards(
  root: Expression,
  isDone: (expression: Expression) => boolean,
  visit: (expression: Expression) => void,
): void {
  const stack = [root];
  while (stack.length > 0) {
    const depth = stack.length;
    const top = stack[depth - 1];
    if (!isDone(top)) {
      for (const operand of top.operands) if (!isDone(operand)) stack.push(operand);
      if (stack.length > depth) continue;
      visit(top);
    }
    stack.pop();
  }
}

type TermVisitor = (term: Expression, weight: Exact) => void;

/** Each sum comes after all that use it, so a shared one is opened once. */
function expandNested(root: Quantity, scale: Exact, visit: TermVisitor): Exact {
  const factorOf = new Map<Expression, Exact>();
  visitUpwards(
    root,
    (expression) => !isSum(expression) || factorOf.has(expression),
    (expression) => factorOf.set(expression, 0),
  );
  factorOf.set(root, scale);
  let constant: Exact = 0;
  for (const quantity of [...factorOf.keys()].reverse() as Quantity[]) {
    const factor = factorOf.get(quantity) as Exact;
    constant = add(constant, multiply(factor, quantity.constant));
    const { operands, factors } = quantity;
    for (let i = 0; i < operands.length; i++) {
      const weight = multiply(factor, factors[i]);
      const term: Expression = operands[i];
      if (isSum(term)) factorOf.set(term, add(factorOf.get(term) as Exact, weight));
      else if (weight !== 0) visit(term, weight);
    }
  }
  return constant;
}

/**
 * Multiplies out a quantity into conditions and columns, which may repeat, and returns its
 * constant. All numbers are in units of 10^−decimals, and so are whole.
 */
export function expand(root: Quantity, visit: TermVisitor): Exact {
  const scale = tenTo(root.decimals);
  const { operands, factors, constant, column } = root;
  if (column) visit(root, scale);
  else if (operands.some(isSum)) return expandNested(root, scale, visit);
  for (let i = 0; i < factors.length; i++) {
    if (factors[i] !== 0) visit(operands[i], multiply(scale, factors[i]));
  }
  return multiply(scale, constant);
}
