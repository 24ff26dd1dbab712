import { type Constraint, clauseOf, normalize } from './constraint.js';
import { quote, reject } from './errors.js';
import { type LineReader, wordsOf } from './lines.js';
import { negate, type Variables } from './variables.js';

/** `cnf` is plain CNF with every clause soft, at weight 1. `sat` has every clause hard. */
export type Format = 'wcnf' | 'cnf' | 'sat';

const HARD = -1n;

/**
 * Reads WCNF, in either form, or CNF, by VeriPB's mapping. A hard clause is a constraint. A soft
 * unit clause costs its weight when its literal is false. Any other soft clause, the i-th of the
 * file, costs its weight when `_b<i>` is false, and becomes a constraint with `~_b<i>` added.
 */
export class FormulaReader implements LineReader {
  /** The cost is the left side. It is not in normal form. */
  readonly objective: Constraint = { literals: [], coefficients: [], degree: 0n };
  private hasHeader = false;
  private top: bigint | undefined;
  private clauseCount = 0;
  /** Of the clause being read. */
  private weight: bigint | undefined;
  private readonly literals = new Set<number>();
  /** SATLIB's files end with `%` and `0`. */
  private isClosed = false;

  /** With no format, a `p cnf` line means `sat`, as it does to VeriPB. */
  constructor(
    private format: Format | undefined,
    private readonly variables: Variables,
    private readonly onConstraint: (constraint: Constraint) => void,
  ) {}

  get isDecision(): boolean {
    return this.format === 'sat';
  }

  readLine(text: string): void {
    for (const line of text.split('\r')) {
      const words = wordsOf(line);
      if (words[0] === 'p' || words[0] === 'P') this.readHeader(words);
      else for (let i = 0; i < words.length && !isComment(words[i]); i++) this.readWord(words[i]);
    }
  }

  finish(): void {
    if (this.weight !== undefined) reject('the last clause lacks its 0');
  }

  private readHeader([, word = '', ...rest]: string[]): void {
    if (this.hasHeader || this.clauseCount > 0 || this.weight !== undefined) {
      reject('there may be one header, before the clauses');
    }
    const form = word.toLowerCase();
    if (form !== 'cnf' && form !== 'wcnf') reject(`${quote(word)} is neither cnf nor wcnf`);
    this.format ??= form === 'cnf' ? 'sat' : 'wcnf';
    if ((form === 'wcnf') !== (this.format === 'wcnf')) {
      reject(`the header says ${form}, but the format is ${this.format}`);
    }
    const comment = rest.findIndex(isComment);
    const [, , top, excess] = comment < 0 ? rest : rest.slice(0, comment);
    if (excess !== undefined || (top !== undefined && form === 'cnf'))
      reject('the header is too long');
    this.top = top === undefined ? undefined : parseWeight(top);
    this.hasHeader = true;
  }

  private readWord(word: string): void {
    if (this.weight === undefined) {
      this.isClosed ||= word === '%';
      if (this.isClosed && (word === '%' || word === '0')) return;
      if (this.isClosed) reject('a clause follows the closing "%"');
      if (this.format === 'cnf' || this.format === 'sat') {
        this.weight = this.format === 'sat' ? HARD : 1n;
      } else {
        const weight = word === 'h' || word === 'H' ? HARD : parseWeight(word);
        this.weight = this.top !== undefined && weight >= this.top ? HARD : weight;
        return;
      }
    }
    if (!/^[+-]?\d{1,15}$/.test(word)) reject(`${quote(word)} is not a literal`);
    const signed = Number(word);
    if (signed === 0) this.endClause(this.weight);
    else this.literals.add(this.variables.literalOf(signed < 0 ? `~x${-signed}` : `x${signed}`));
  }

  private endClause(weight: bigint): void {
    const literals = [...this.literals];
    this.literals.clear();
    this.weight = undefined;
    this.clauseCount++;
    if (weight !== HARD) {
      const isUnit = literals.length === 1;
      const paid = isUnit
        ? negate(literals[0])
        : this.variables.literalOf(`~_b${this.clauseCount}`);
      this.objective.literals.push(paid);
      this.objective.coefficients.push(weight);
      if (isUnit) return;
      literals.push(paid);
    }
    this.onConstraint(normalize(clauseOf(literals)));
  }
}

function isComment(word: string): boolean {
  return word[0] === 'c' || word[0] === 'C' || word[0] === '#';
}

function parseWeight(word: string): bigint {
  return /^\d+$/.test(word) ? BigInt(word) : reject(`${quote(word)} is not a whole weight`);
}
