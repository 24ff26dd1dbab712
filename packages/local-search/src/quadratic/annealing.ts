import type { Assignment, Context, Incumbent, QuadraticForm, Task } from '@pincer/core';
import { contract } from './clusters.js';
import { type Configuration, offerIfBetter, setUp, signsOf } from './configurations.js';
import { type Cooling, coolingOf } from './cooling.js';
import { gaugeUse, Metropolis } from './metropolis.js';

const POPULATION = 8;
/** A contraction that keeps more of the variables than this calls for a smaller population. */
const SLOW_SHRINKING = 0.6;
/** Rounds grow fast up to this many sweeps for each variable. From there, more runs do better. */
const AMPLE_SWEEPS = 20;
const FAST_GROWTH = 3;
const SLOW_GROWTH = 1.1;
/** The last run takes all that is left once the next round would take this much of it. */
const LAST_ROUND = 0.12;

class Annealing {
  private readonly metropolis: Metropolis;

  constructor(
    private readonly context: Context,
    private readonly incumbent: Incumbent,
  ) {
    this.metropolis = new Metropolis(context);
  }

  /**
   * Each round tries one long run against renormalising short ones, at about equal work. Lattices
   * favour the latter and most other graphs the long run, so the winner gets the rest of a limit.
   */
  *search(form: QuadraticForm, signs: Int8Array, firstSweeps: number): Task<undefined> {
    const { incumbent, metropolis, context } = this;
    offerIfBetter(incumbent, yield* metropolis.quench(form, signs));
    const top = yield* coolingOf(form);
    for (let sweeps = firstSweeps; ; ) {
      const use = gaugeUse(context);
      const shortSweeps = Math.ceil(sweeps / (2 * POPULATION));
      const single = this.record(yield* metropolis.anneal(top, { sweeps, share: 0.5 }));
      const renormalized = yield* this.renormalize(top, shortSweeps, [], POPULATION);
      yield* this.renormalize(top, shortSweeps, [this.best, single, renormalized], 3);
      const growth = sweeps < AMPLE_SWEEPS * signs.length ? FAST_GROWTH : SLOW_GROWTH;
      sweeps *= growth;
      if (growth * use() < LAST_ROUND * (1 - use())) continue;
      if (renormalized.cost < single.cost)
        yield* this.renormalize(top, Infinity, [this.best], POPULATION);
      else this.record(yield* metropolis.anneal(top, { sweeps: Infinity, share: 0.97 }));
    }
  }

  private get best(): Configuration {
    return { signs: signsOf(this.incumbent.assignment), cost: Number(this.incumbent.cost) };
  }

  private record(result: Configuration): Configuration {
    offerIfBetter(this.incumbent, result);
    this.context.note({ sweeps: this.metropolis.sweeps });
    return result;
  }

  /** Anneals a population, contracts what its members agree on, and goes on with that form. */
  private *renormalize(
    top: Cooling,
    sweeps: number,
    seeds: readonly Configuration[],
    firstSize: number,
  ): Task<Configuration> {
    let cooling = top;
    let population = [...seeds];
    // A variable's sign is its sign in `base` times the sign of the cluster that owns it.
    let base: Int8Array = new Int8Array(top.whole.fields.length).fill(1);
    let owners = new Int32Array(base.length).map((_, variable) => variable);
    for (let size = firstSize; ; ) {
      while (population.length < size) {
        // A level takes half of what is left, in equal parts.
        const share = 1 / (2 * size - population.length);
        population.push(yield* this.metropolis.anneal(cooling, { sweeps, share }));
      }
      const [{ signs, cost }] = population.sort((left, right) => left.cost - right.cost);
      base = base.map((sign, variable) => sign * signs[owners[variable]]);
      const best = this.record({ signs: base, cost });
      const { form, clusterOf } = yield* contract(cooling, population);
      if (form.fields.length > SLOW_SHRINKING * signs.length) size--;
      if (size < 2) return best;
      cooling = yield* coolingOf(form);
      owners = owners.map((owner) => clusterOf[owner]);
      population = [{ signs: new Int8Array(form.fields.length).fill(1), cost }];
    }
  }
}

export function* search(
  context: Context,
  start: Assignment | undefined,
  sweeps: number,
): Task<undefined> {
  const { form, signs, incumbent } = yield* setUp(context, start);
  return yield* new Annealing(context, incumbent).search(form, signs, sweeps);
}
