import { type Formula, type Meter, type Random, type Task, variableOf } from '@pincer/core';
import { overRows } from '../slices.js';
import type { AugmentedLagrangian } from './augmented-lagrangian.js';

const GROWTH = 1.02;
const LONGEST_STEP = 100;

/**
 * Gradient descent with momentum on unit vectors. A step that raises the cost drops the momentum,
 * and is taken again at a shorter length.
 */
export class SphereDescent {
  vectors: Float64Array;
  private trial: Float64Array;
  private gradient: Float64Array;
  private trialGradient: Float64Array;
  private readonly velocity: Float64Array;
  /** The weight of each vector's clauses, which scales its step. */
  private readonly masses: Float64Array;
  /** Rows with no entries, for `overRows`. */
  private readonly rows: Int32Array;
  private stepLength = 1;
  private streak = 0;

  constructor(
    private readonly formula: Formula,
    private readonly rank: number,
    private readonly cost: AugmentedLagrangian,
    private readonly meter: Meter,
  ) {
    const count = formula.variableCount + 1;
    this.vectors = new Float64Array(count * rank);
    this.trial = new Float64Array(count * rank);
    this.gradient = new Float64Array(count * rank);
    this.trialGradient = new Float64Array(count * rank);
    this.velocity = new Float64Array(count * rank);
    this.masses = new Float64Array(count);
    this.rows = new Int32Array(count + 1);
  }

  *prepare(random: Random): Task {
    const { starts, literals, weights, hardCount, clauseCount, variableCount } = this.formula;
    const { masses, vectors, rank } = this;
    const work = { perRow: 1, perEntry: 1 };
    yield* overRows(this.meter, starts, [hardCount, clauseCount], work, (from, to) => {
      for (let clause = from; clause < to; clause++) {
        masses[variableCount] += weights[clause];
        for (let i = starts[clause]; i < starts[clause + 1]; i++) {
          masses[variableOf(literals[i])] += weights[clause];
        }
      }
    });
    yield* this.eachVector((index) => {
      for (let k = 0; k < rank; k++) vectors[index * rank + k] = random.float() - 0.5;
      this.normalise(vectors, index);
    });
  }

  /** Returns the steps taken. Afterwards the cost has last been evaluated at `vectors`. */
  *descend(steps: number, isOver: () => boolean): Task<number> {
    let value = yield* this.cost.evaluate(this.vectors, this.gradient);
    let isCurrent = true;
    let step = 0;
    for (; step < steps && !isOver(); step++) {
      const momentum = this.streak / (this.streak + 3);
      yield* this.eachVector((index) => this.move(index, momentum));
      const next = yield* this.cost.evaluate(this.trial, this.trialGradient);
      isCurrent = next <= value;
      if (isCurrent) {
        value = next;
        [this.vectors, this.trial] = [this.trial, this.vectors];
        [this.gradient, this.trialGradient] = [this.trialGradient, this.gradient];
        this.stepLength = Math.min(LONGEST_STEP, GROWTH * this.stepLength);
        this.streak++;
      } else {
        this.stepLength *= this.streak === 0 ? 0.5 : 0.8;
        this.streak = 0;
      }
    }
    // Rounding alone can refuse every step at a minimum, which the next centres will move.
    this.stepLength = Math.max(this.stepLength, 0.01);
    if (!isCurrent) yield* this.cost.evaluate(this.vectors, this.gradient);
    return step;
  }

  private move(index: number, momentum: number): void {
    const { vectors, trial, gradient, velocity, rank } = this;
    const first = index * rank;
    const length = this.stepLength / (this.masses[index] || 1);
    let radial = 0;
    for (let i = first; i < first + rank; i++) radial += gradient[i] * vectors[i];
    for (let i = first; i < first + rank; i++) {
      trial[i] = vectors[i] + momentum * velocity[i] - length * (gradient[i] - radial * vectors[i]);
    }
    this.normalise(trial, index);
    for (let i = first; i < first + rank; i++) velocity[i] = trial[i] - vectors[i];
  }

  private normalise(vectors: Float64Array, index: number): void {
    const first = index * this.rank;
    let square = 0;
    for (let i = first; i < first + this.rank; i++) square += vectors[i] * vectors[i];
    const inverse = 1 / Math.sqrt(square);
    for (let i = first; i < first + this.rank; i++) vectors[i] *= inverse;
  }

  private eachVector(visit: (index: number) => void): Task {
    const work = { perRow: 2 * this.rank, perEntry: 0 };
    return overRows(this.meter, this.rows, [0, this.masses.length], work, (from, to) => {
      for (let index = from; index < to; index++) visit(index);
    });
  }
}
