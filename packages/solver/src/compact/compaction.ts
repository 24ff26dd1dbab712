import {
  type Assignment,
  isPincerError,
  type Probabilities,
  type Problem,
  type Relaxed,
  type Result,
  type RunEvent,
  type Solution,
  type Vectors,
} from '@pincer/core';
import { catchError, map, type Observable } from 'rxjs';
import { markUsed, renumber } from './renumber.js';

/** Fewer unused variables than this, or than there are used ones, cost too little to matter. */
const FEWEST_UNUSED = 10_000;

/** A problem without the variables that nothing names. Its user still sees all of them. */
export class Compaction {
  readonly problem: Problem;
  /** The values of the unused variables: those of the start, if there is one. */
  private background: Assignment | undefined;

  private constructor(
    private readonly original: Problem,
    private readonly kept: Int32Array,
  ) {
    const { kind, size, names, objectiveOf } = original;
    this.problem = {
      kind,
      size,
      names,
      formula: renumber(original.formula, kept),
      decode: (assignment) => original.decode(this.lift(assignment)),
      encode: (digits) => {
        const start = original.encode(digits);
        this.background = start;
        return Uint8Array.from(kept, (variable) => start[variable]);
      },
      objectiveOf: objectiveOf && ((one) => objectiveOf.call(original, this.lift(one))),
    };
  }

  /** Gives `undefined` when there is little to gain. */
  static of(problem: Problem): Compaction | undefined {
    const { variableCount, implied } = problem.formula;
    // What the clauses imply would be lost, and is worth more than any gain here.
    if (variableCount < FEWEST_UNUSED || implied) return undefined;
    const isUsed = markUsed(problem.formula);
    let usedCount = 0;
    for (let i = 0; i < variableCount; i++) usedCount += isUsed[i];
    if (variableCount - usedCount < Math.max(FEWEST_UNUSED, usedCount)) return undefined;
    const kept = new Int32Array(usedCount);
    for (let i = 0, last = -1; i < usedCount; i++) {
      last = isUsed.indexOf(1, last + 1);
      kept[i] = last;
    }
    return new Compaction(problem, kept);
  }

  /** The events of a run on `problem`, in the variables of the original formula. */
  restore(events: Observable<RunEvent>): Observable<RunEvent> {
    return events.pipe(
      map((event) => {
        if (event.type === 'solution') return { ...event, solution: this.solution(event.solution) };
        return event.type === 'result' ? { ...event, result: this.result(event.result) } : event;
      }),
      catchError((error: unknown) => {
        if (isPincerError(error) && error.result) error.result = this.result(error.result);
        throw error;
      }),
    );
  }

  private lift(assignment: Assignment): Assignment {
    const lifted = this.background?.slice() ?? new Uint8Array(this.original.formula.variableCount);
    for (let i = 0; i < assignment.length; i++) lifted[this.kept[i]] = assignment[i];
    return lifted;
  }

  private solution(solution: Solution): Solution {
    return { ...solution, assignment: this.lift(solution.assignment) };
  }

  /** A relaxed value takes many bytes for each variable, so it is widened only if it is read. */
  private result(result: Result): Result {
    const restored = { ...result, solution: result.solution && this.solution(result.solution) };
    const { relaxed } = result;
    if (!relaxed) return restored;
    let widened: Relaxed | undefined;
    const get = (): Relaxed => {
      widened ??= this.widen(relaxed as Probabilities | Vectors);
      return widened;
    };
    return Object.defineProperty(restored, 'relaxed', { get });
  }

  /** Any value suits an unused variable. It gets even odds, or the vector that stands for true. */
  private widen(relaxed: Probabilities | Vectors): Probabilities | Vectors {
    const { kept } = this;
    const { variableCount } = this.original.formula;
    if (relaxed.kind === 'probabilities') {
      const probabilities = new Float64Array(variableCount).fill(0.5);
      for (let i = 0; i < kept.length; i++) probabilities[kept[i]] = relaxed.probabilities[i];
      return { ...relaxed, probabilities };
    }
    const { rank } = relaxed;
    const vectorAt = (i: number): Float32Array =>
      relaxed.vectors.subarray(i * rank, (i + 1) * rank);
    const vectors = new Float32Array((variableCount + 1) * rank);
    const truth = vectorAt(kept.length);
    for (let i = 0; i <= variableCount; i++) vectors.set(truth, i * rank);
    for (let i = 0; i < kept.length; i++) vectors.set(vectorAt(i), kept[i] * rank);
    return { ...relaxed, vectors };
  }
}
