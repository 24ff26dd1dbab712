import { type Constraint, normalize } from './constraint.js';
import { quote, reject } from './errors.js';
import type { Variables } from './variables.js';

const INTEGER = /^[+-]?\d+$/;
const ID = /^[1-9]\d{0,8}$/;

export function isInteger(word: string | undefined): boolean {
  return word !== undefined && INTEGER.test(word);
}

/** The words of one rule, up to its semicolon, read from left to right. */
export class Statement {
  private next = 0;

  constructor(
    private readonly words: readonly string[],
    private readonly variables: Variables,
  ) {}

  get isOver(): boolean {
    return this.next === this.words.length;
  }

  peek(ahead = 0): string | undefined {
    return this.words[this.next + ahead];
  }

  word(): string {
    return this.words[this.next++] ?? reject('the statement ends too soon');
  }

  /** Passes over the next word if it is this one. */
  accept(word: string): boolean {
    if (this.peek() !== word) return false;
    this.next++;
    return true;
  }

  expect(...words: string[]): void {
    for (const word of words) if (!this.accept(word)) this.fail(quote(word));
  }

  expectEnd(): void {
    if (!this.isOver) this.fail('";"');
  }

  integer(): bigint {
    if (this.accept('1')) return 1n;
    return isInteger(this.peek()) ? BigInt(this.word()) : this.fail('a whole number');
  }

  id(): number {
    return ID.test(this.peek() ?? '') ? Number(this.word()) : this.fail("a constraint's id");
  }

  literal(): number {
    return this.variables.literalOf(this.word());
  }

  /** All the rest. */
  literals(): number[] {
    const literals: number[] = [];
    while (!this.isOver) literals.push(this.literal());
    return literals;
  }

  constraint(): Constraint {
    const literals: number[] = [];
    const coefficients: bigint[] = [];
    while (!this.accept('>=')) {
      coefficients.push(this.integer());
      literals.push(this.literal());
    }
    return normalize({ literals, coefficients, degree: this.integer() });
  }

  private fail(expected: string): never {
    return reject(`expected ${expected}, but found ${quote(this.peek())}`);
  }
}
