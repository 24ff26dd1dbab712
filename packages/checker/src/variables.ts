import { quote, reject } from './errors.js';

/** A `Map` holds no more than twice this, and each variable has two literals. */
const MOST_VARIABLES = 8_000_000;
const NAME = /^[A-Za-z_][\w[\]{}^-]+$/;

/** A literal is 2·variable, plus 1 when negated. */
export function negate(literal: number): number {
  return literal ^ 1;
}

export function variableOf(literal: number): number {
  return literal >> 1;
}

export function isNegated(literal: number): boolean {
  return (literal & 1) === 1;
}

/** Numbers the variables in the order in which they are first named. */
export class Variables {
  private readonly literals = new Map<string, number>();
  private readonly names: string[] = [];

  get count(): number {
    return this.names.length >> 1;
  }

  /** From `x1` or `~x1`. */
  literalOf(word: string): number {
    return this.literals.get(word) ?? this.add(word);
  }

  nameOf(literal: number): string {
    return this.names[literal];
  }

  private add(word: string): number {
    const name = word.startsWith('~') ? word.slice(1) : word;
    if (!NAME.test(name)) reject(`${quote(word)} is not a literal`);
    if (this.count === MOST_VARIABLES) reject(`the limit is ${MOST_VARIABLES} variables`);
    // A copy, since a slice would keep the whole piece of the file alive.
    const copy = [...name].join('');
    for (const spelling of [copy, `~${copy}`]) {
      this.literals.set(spelling, this.names.push(spelling) - 1);
    }
    return this.literalOf(word);
  }
}
