import { misuse } from './arguments.js';
import { add, decimalsOf, type Exact, multiply, signOf, subtract, tenTo } from './numbers.js';

/** The greatest range of a column. Rows of any weights over such columns can be kept exact. */
export const MAX_RANGE = 2 ** 50;

/** Every value lies between the two ends, and is a multiple of 10^−decimals, as they are. */
export interface Bounds {
  readonly least: Exact;
  readonly greatest: Exact;
  readonly decimals: number;
}

/** The bounds of a sum, if its terms were independent. A term with no bounds is 0 or 1. */
export function boundsOfSum(
  terms: readonly (Partial<Bounds> & { readonly treeSize: number })[],
  weights: readonly Exact[],
  constant: Exact,
): Bounds {
  let least = constant;
  let greatest = constant;
  let decimals = decimalsOf(constant);
  for (let i = 0; i < terms.length; i++) {
    const atLeast = multiply(weights[i], terms[i].least ?? 0);
    const atGreatest = multiply(weights[i], terms[i].greatest ?? 1);
    const isRising = signOf(weights[i]) > 0;
    least = add(least, isRising ? atLeast : atGreatest);
    greatest = add(greatest, isRising ? atGreatest : atLeast);
    decimals = Math.max(decimals, decimalsOf(weights[i]) + (terms[i].decimals ?? 0));
  }
  return { least, greatest, decimals };
}

/** The range of a column that holds these values. */
export function rangeOf({ least, greatest, decimals }: Bounds, role: string): number {
  const range = multiply(subtract(greatest, least), tenTo(decimals));
  if (typeof range === 'number' && range <= MAX_RANGE) return range;
  return misuse(`${role} spans more than 2^50 steps. Narrow its variables, or round its weights.`);
}
