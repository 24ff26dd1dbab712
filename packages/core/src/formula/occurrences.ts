import { SLICE, type Task } from '../task.js';
import { derivedView, type Formula } from './formula.js';

/** Literal l occurs in clauses[starts[l]] up to, but not including, clauses[starts[l + 1]]. */
export interface Occurrences {
  readonly starts: Int32Array;
  /** In rising order for each literal, so hard clauses come first. */
  readonly clauses: Int32Array;
}

/** A step touches memory at random for each of its literals, so it takes about a slice of work. */
const STEP_LITERALS = SLICE / 4;

/** A counting sort in steps, which all the stages that want the lists take in turn. */
class OccurrenceBuilder {
  readonly lists: Occurrences;
  readonly stepCount: number;
  private stepsDone = 0;
  private clause: number;

  constructor(private readonly formula: Formula) {
    const starts = new Int32Array(2 * formula.variableCount + 1);
    this.lists = { starts, clauses: new Int32Array(formula.literals.length) };
    this.stepCount = 2 * Math.ceil(formula.literals.length / STEP_LITERALS);
    this.clause = formula.clauseCount - 1;
  }

  advanceTo(steps: number): void {
    const half = this.stepCount / 2;
    for (; this.stepsDone < steps; this.stepsDone++) {
      if (this.stepsDone < half) this.count(this.stepsDone * STEP_LITERALS);
      else this.place((this.stepCount - 1 - this.stepsDone) * STEP_LITERALS);
    }
  }

  private count(first: number): void {
    const { literals } = this.formula;
    const { starts } = this.lists;
    const end = Math.min(first + STEP_LITERALS, literals.length);
    for (let i = first; i < end; i++) starts[literals[i]]++;
    if (end < literals.length) return;
    for (let literal = 1; literal < starts.length; literal++)
      starts[literal] += starts[literal - 1];
  }

  /** After counting, each entry marks the end of its list. Filling backwards moves it to the start. */
  private place(first: number): void {
    const { literals, starts: clauseStarts } = this.formula;
    const { starts, clauses } = this.lists;
    let { clause } = this;
    for (let i = Math.min(first + STEP_LITERALS, literals.length) - 1; i >= first; i--) {
      if (i < clauseStarts[clause]) clause--;
      clauses[--starts[literals[i]]] = clause;
    }
    this.clause = clause;
  }
}

const builderOf = derivedView((formula) => new OccurrenceBuilder(formula));

/** Builds the lists in one go, unless they exist. On a large formula, prepare them first. */
export function occurrencesOf(formula: Formula): Occurrences {
  const builder = builderOf(formula);
  builder.advanceTo(builder.stepCount);
  return builder.lists;
}

/** Builds the lists in slices. It reports the same work if they exist, so that runs repeat. */
export function* prepareOccurrences(formula: Formula): Task<Occurrences> {
  const builder = builderOf(formula);
  for (let steps = 3; steps <= builder.stepCount; steps++) {
    builder.advanceTo(steps);
    yield SLICE;
  }
  return occurrencesOf(formula);
}
