import { type Assignment, type Context, SLICE, type Task } from '@pincer/core';
import { offerIfBetter, setUp, signsOf } from './configurations.js';
import { Spins } from './spins.js';
import { TabuWalk } from './tabu-walk.js';

/** A walk ends after this many moves for each variable without a new best of its own. */
const PATIENCE = 30;
/** Dense forms do best with the short tenures, and sparse ones with the long: parts of n. */
const SHORT_TENURE = 0.02;
const LONG_TENURE = 0.3;
const LEAST_TENURE = 8;
/** The most of the best configuration that is drawn anew between two walks. */
const STRONGEST_PERTURBATION = 0.5;

export function* search(
  context: Context,
  start?: Assignment,
  fixedTenure?: number,
): Task<undefined> {
  const { random } = context;
  const { form, signs, incumbent } = yield* setUp(context, start);
  const count = signs.length;
  const longest = Math.min(count, fixedTenure ?? Math.ceil(LEAST_TENURE + LONG_TENURE * count));
  const walk = new TabuWalk(new Spins(form), random, longest);
  for (let walks = 1; ; walks++) {
    yield* walk.restart(signs);
    const part = SHORT_TENURE * (LONG_TENURE / SHORT_TENURE) ** random.float();
    const tenure = Math.min(longest, fixedTenure ?? Math.ceil(LEAST_TENURE + part * count));
    const isStale = (): boolean => walk.moves - walk.movesAtBest > PATIENCE * count;
    do {
      let work = 0;
      while (work < SLICE && !isStale()) work += walk.step(tenure);
      offerIfBetter(incumbent, walk.best);
      context.note({ moves: walk.moves, walks });
      yield work;
    } while (!isStale());
    // Going on from an equal cost lets the search drift along a plateau.
    signs.set(walk.best.cost === incumbent.cost ? walk.best.signs : signsOf(incumbent.assignment));
    const perturbation = STRONGEST_PERTURBATION * random.float();
    for (let i = 0; i < count; i++) if (random.float() < perturbation) signs[i] = -signs[i];
  }
}
