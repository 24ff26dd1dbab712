import type { Lemma } from '../../contracts/context.js';
import { PincerError } from '../../errors.js';
import { isTrue } from '../../formula/literal.js';
import type { Board } from './board.js';

/** The log takes no more than this many, which bounds the memory of a long run. */
const MOST_LEMMAS = 200_000;

interface Batch {
  readonly lemmas: readonly Lemma[];
  readonly source: object;
}

/** The lemmas that stages on several threads have shared about one board's formula. */
export class LemmaLog {
  private readonly batches: Batch[] = [];
  private readonly readCounts = new WeakMap<object, number>();
  private readonly listeners = new Set<() => void>();
  private size = 0;

  constructor(private readonly board: Pick<Board, 'formula' | 'best'>) {}

  /** Returns the function that stops the listening. */
  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  add(lemmas: readonly Lemma[], source: object, provedBy: string): void {
    if (lemmas.length === 0 || this.size >= MOST_LEMMAS) return;
    for (const lemma of lemmas) this.check(lemma, provedBy);
    this.size += lemmas.length;
    this.batches.push({ lemmas, source });
    for (const listener of this.listeners) listener();
  }

  /** What others have added since this reader last asked. */
  readNew(reader: object): Lemma[] {
    const unread = this.batches.slice(this.readCounts.get(reader) ?? 0);
    this.readCounts.set(reader, this.batches.length);
    return unread.flatMap(({ lemmas, source }) => (source === reader ? [] : lemmas));
  }

  /** Like a bound, a lemma cannot be checked in full. But the best solution must not refute it. */
  private check({ literals, below }: Lemma, provedBy: string): void {
    const { formula, best } = this.board;
    const isLiteral = (one: number): boolean =>
      one >>> 0 === one && one < 2 * formula.variableCount;
    if (!literals.every(isLiteral)) {
      throw new PincerError('usage', `${provedBy} shared a lemma that is not over the formula.`);
    }
    if (!best || (below !== undefined && best.cost >= below)) return;
    if (literals.some((literal) => isTrue(best.assignment, literal))) return;
    const message = `${provedBy} shared a lemma that a solution of ${best.foundBy} breaks.`;
    throw new PincerError('unsound', message);
  }
}
