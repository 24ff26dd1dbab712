import { type Context, Meter, type QuadraticForm, SLICE, type Task } from '@pincer/core';
import { type Configuration, randomSigns } from './configurations.js';
import type { Cooling } from './cooling.js';
import { Spins } from './spins.js';

/** A power of two. Reading a table from a random place is far cheaper than drawing for each flip. */
const NOISE_SIZE = 1 << 14;
/** The part of a run that goes from hot to cold. The rest goes on to frozen. */
const RAMP = 0.95;
const MOST_QUENCH_SWEEPS = 50;
/** Counted work for looking at a variable or a neighbour, and for a mispredicted flip. */
const VISIT_WORK = 0.3;
const FLIP_VISITS = 10;

/** A run ends after `sweeps`, or when it has used `share` of what was left to the stage. */
export interface RunLength {
  readonly sweeps: number;
  readonly share: number;
}

function temperatureAt({ hot, cold, frozen }: Cooling, progress: number): number {
  if (progress < RAMP) return hot * (cold / hot) ** (progress / RAMP);
  return cold * (frozen / cold) ** ((progress - RAMP) / (1 - RAMP));
}

/** Returns a gauge of how much of what is now left to the stage has been used, from 0 to 1. */
export function gaugeUse(context: Context): () => number {
  const before = context.remaining;
  const used = (left: number, whole: number): number =>
    whole === Infinity ? 0 : left > 0 ? 1 - left / whole : 1;
  return () => {
    const { work, seconds } = context.remaining;
    return Math.max(used(work, before.work), used(seconds, before.seconds));
  };
}

/**
 * Metropolis sweeps (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing"). A flip
 * is accepted when its delta is below the temperature times an exponential random number.
 */
export class Metropolis {
  sweeps = 0;
  private readonly meter = new Meter();
  private readonly noise: Float32Array;

  constructor(private readonly context: Context) {
    const { random } = context;
    this.noise = new Float32Array(NOISE_SIZE).map(() => -Math.log(1 - random.float()));
  }

  /** Cools a random configuration, and returns the best that it met. */
  *anneal(cooling: Cooling, { sweeps, share }: RunLength): Task<Configuration> {
    const { form, whole } = cooling;
    const use = gaugeUse(this.context);
    const spins = new Spins(form);
    yield* spins.load(randomSigns(form.fields.length, this.context.random));
    const best = { signs: spins.signs.slice(), cost: spins.cost };
    for (let done = 0, progress = 0; progress < 1; ) {
      yield* this.sweep(spins, temperatureAt(cooling, progress));
      if (spins.cost < best.cost) {
        best.signs.set(spins.signs);
        best.cost = spins.cost;
      }
      progress = Math.max(++done / sweeps, use() / share);
    }
    return yield* this.quench(whole, best.signs);
  }

  /** Takes improving flips until there are none. Rounded costs could cycle, hence the limit. */
  *quench(form: QuadraticForm, signs: Int8Array): Task<Configuration> {
    const spins = new Spins(form);
    yield* spins.load(signs);
    for (let i = 0, before = Infinity; i < MOST_QUENCH_SWEEPS && spins.cost < before; i++) {
      before = spins.cost;
      yield* this.sweep(spins, 0);
    }
    return { signs: spins.signs, cost: spins.cost };
  }

  private *sweep(spins: Spins, temperature: number): Task {
    this.sweeps++;
    for (let next = 0; next < spins.signs.length; ) {
      next = this.visit(spins, next, temperature);
      if (this.meter.add(0)) yield Math.ceil(this.meter.take());
    }
  }

  /** Visits variables in order for at most a slice, and returns where it stopped. */
  private visit(spins: Spins, from: number, temperature: number): number {
    const { noise } = this;
    const { deltas } = spins;
    const offset = this.context.random.below(NOISE_SIZE);
    const end = Math.min(deltas.length, from + NOISE_SIZE);
    // Starting a sweep costs about as much as a few flips.
    let visits = 5 * FLIP_VISITS;
    let i = from;
    while (i < end) {
      const variable = i++;
      if (deltas[variable] >= temperature * noise[(offset + variable) & (NOISE_SIZE - 1)]) continue;
      visits += FLIP_VISITS + spins.flip(variable);
      if (visits > SLICE) break;
    }
    this.meter.add(VISIT_WORK * (visits + i - from));
    return i;
  }
}
