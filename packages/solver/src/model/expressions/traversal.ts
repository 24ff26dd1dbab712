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

/** Up to this tree size, a shared sum is opened at each use. */
const PLAIN_EXPANSION = 1024;

/** The sums in a sum. Each comes after all that use it, so a shared one is opened once. */
function sumsIn(root: Quantity): Quantity[] {
  const sums = new Set<Expression>();
  visitUpwards(
    root,
    (expression) => !isSum(expression) || sums.has(expression),
    (expression) => sums.add(expression),
  );
  return [...sums].reverse() as Quantity[];
}

/**
 * Multiplies out a quantity into conditions and columns, which may repeat, and returns its
 * constant. All numbers are in units of 10^−decimals, and so are whole.
 */
export function expand(root: Quantity, visit: (term: Expression, weight: Exact) => void): Exact {
  if (root.column) {
    visit(root, 1);
    return 0;
  }
  const isPlain = root.treeSize <= PLAIN_EXPANSION;
  const sums = isPlain ? [root] : sumsIn(root);
  const places = isPlain ? undefined : new Map(sums.map((sum, place) => [sum, place]));
  const scales = [tenTo(root.decimals)];
  while (scales.length < sums.length) scales.push(0);
  let constant: Exact = 0;
  for (let at = 0; at < sums.length; at++) {
    const { operands, factors } = sums[at];
    constant = add(constant, multiply(scales[at], sums[at].constant));
    for (let i = 0; i < operands.length; i++) {
      const term = operands[i];
      const weight = multiply(scales[at], factors[i]);
      if (weight === 0) continue;
      if (isSum(term)) {
        const place = places?.get(term) ?? sums.push(term) - 1;
        scales[place] = add(scales[place] ?? 0, weight);
      } else {
        visit(term, weight);
      }
    }
  }
  return constant;
}
