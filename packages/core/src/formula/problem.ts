import type { Decimal } from './decimal.js';
import type { Formula } from './formula.js';
import type { Assignment } from './literal.js';

/** A formula, with the way back to the user's own variables and objective. */
export interface Problem {
  /** Such as `maxsat`, `maxcut` or `hamiltonian`. */
  readonly kind: string;
  readonly formula: Formula;
  /** How many digits the user's assignment has: one for each variable or vertex. */
  readonly size: number;
  /** The user's name for each digit, where the input gave names. */
  readonly names?: readonly string[];
  /** From an assignment of the formula to the user's digits. */
  decode(assignment: Assignment): Assignment;
  /** From the user's digits to the cheapest assignment of the formula that decodes to them. */
  encode(digits: Assignment): Assignment;
  /** The exact objective of an assignment of the formula. Needed where weights were rounded. */
  objectiveOf?(assignment: Assignment): Decimal;
  /**
   * Where weights were rounded: how far apart the objective and the bound may be, after a complete
   * search, for the answer to be `optimal`. The default is 0.
   */
  readonly tolerance?: number;
  /** More about an assignment of the formula, as JSON data: a `cycle`, or the `sides` of a cut. */
  describe?(assignment: Assignment): Record<string, unknown>;
  /** The digits that a solution in JSON states by the keys of `describe`, if it has those keys. */
  fromJson?(data: Readonly<Record<string, unknown>>): Assignment | undefined;
  /** Why an assignment of the formula is no solution, in the user's terms. */
  faultOf?(assignment: Assignment): string;
  /** How its file was understood: a layout's name, and counts such as `{ items: 30 }`. */
  readonly readAs?: { readonly layout: string; readonly size: Readonly<Record<string, number>> };
}

/** A bare formula is the problem whose variables are its own. */
export function problemOf(source: Formula | Problem): Problem {
  if ('formula' in source) return source;
  return {
    kind: 'maxsat',
    formula: source,
    size: source.variableCount,
    decode: (assignment) => assignment,
    encode: (digits) => digits,
  };
}
