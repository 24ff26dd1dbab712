import { type Constraint, divide, normalize, saturate, weaken } from './constraint.js';
import type { Database } from './database.js';
import { reject } from './errors.js';
import { isInteger, type Statement } from './statement.js';
import { isNegated } from './variables.js';

/**
 * Evaluates the rule `pol`, in reverse Polish notation. The stack's entries are copies, and a sum
 * is only two lists of terms joined, until a step needs its normal form.
 * `onId` learns which words, counted from the first after `pol`, are ids.
 */
export function evaluate(
  statement: Statement,
  database: Database,
  onId?: (place: number, id: number) => void,
): Constraint {
  const stack: Constraint[] = [];
  const pop = (): Constraint => stack.pop() ?? reject('an operation lacks a constraint');
  for (let place = 0; !statement.isOver; place++) {
    const operation = statement.peek(1);
    if (statement.accept('+')) {
      stack.push(add(pop(), pop()));
    } else if (statement.accept('s')) {
      stack.push(saturate(normalize(pop())));
    } else if (operation === '*' || operation === 'd') {
      const number = statement.integer();
      if (number < (operation === 'd' ? 1n : 0n)) reject(`${number} is too small for ${operation}`);
      stack.push(operation === 'd' ? divide(normalize(pop()), number) : multiply(pop(), number));
      statement.expect(operation);
      place++;
    } else if (operation === 'w') {
      const literal = statement.literal();
      if (isNegated(literal)) reject('weakening takes a variable, not its negation');
      stack.push(weaken(normalize(pop()), literal));
      statement.expect(operation);
      place++;
    } else if (isInteger(statement.peek())) {
      const id = statement.id();
      const { literals, coefficients, degree } = database.get(id);
      stack.push({ literals: literals.slice(), coefficients: coefficients.slice(), degree });
      onId?.(place, id);
    } else {
      stack.push({ literals: [statement.literal()], coefficients: [1n], degree: 0n });
    }
  }
  if (stack.length !== 1) reject(`the operations leave ${stack.length} constraints, not 1`);
  return normalize(pop());
}

function add(left: Constraint, right: Constraint): Constraint {
  const [short, long] =
    left.literals.length < right.literals.length ? [left, right] : [right, left];
  for (let i = 0; i < short.literals.length; i++) {
    long.literals.push(short.literals[i]);
    long.coefficients.push(short.coefficients[i]);
  }
  long.degree += short.degree;
  return long;
}

function multiply({ literals, coefficients, degree }: Constraint, factor: bigint): Constraint {
  return { literals, coefficients: coefficients.map((a) => a * factor), degree: degree * factor };
}
