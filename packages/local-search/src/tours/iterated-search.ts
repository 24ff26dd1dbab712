import { type Engine, loadEngine, type Tours, useArcs } from '@pincer/constraints';
import { type Context, costOf, Meter, sizeOf, type Task } from '@pincer/core';
import { Distances } from './distances.js';
import { Tour } from './or-opt.js';

const COMPLETION_CONFLICTS = 100;
/** After this many kicks for each vertex with no gain, the search moves on from a worse tour. */
const PATIENCE = 10;

/** Turns tours into solutions of the whole formula. */
class TourOffers {
  private engine: Engine | undefined;

  constructor(
    private readonly context: Context,
    private readonly tours: Tours,
    private readonly distances: Distances,
  ) {}

  /** The other variables keep the best solution's values, or else are found by propagation. */
  *offer(order: Int32Array): Task {
    const { context, distances } = this;
    const { formula } = context;
    const { circuit } = this.tours;
    const arcs = order.map(
      (from, i) => distances.arcs[from * order.length + order[(i + 1) % order.length]],
    );
    if (arcs.includes(-1)) return;
    const assignment = context.best?.assignment.slice() ?? new Uint8Array(formula.variableCount);
    useArcs(circuit, arcs, assignment);
    const cost = costOf(formula, assignment);
    if (cost !== undefined) context.offer(assignment, Number(cost));
    yield sizeOf(formula);
    if (cost !== undefined || formula.variableCount === circuit.used.length) return;
    this.engine ??= yield* loadEngine(formula);
    const used = arcs.map((arc) => circuit.used[arc]);
    const answer = yield* this.engine.solver.solve(used, { conflicts: COMPLETION_CONFLICTS });
    if (answer === 'satisfiable') context.offer(this.engine.readModel());
  }
}

/** Iterated local search (Martin, Otto and Felten, "Large-Step Markov Chains for the TSP"). */
export function* searchTours(context: Context, tours: Tours): Task {
  const meter = new Meter();
  const distances = yield* Distances.of(tours, meter);
  const offers = new TourOffers(context, tours, distances);
  const tour = new Tour(distances, meter);
  const current = distances.nearestNeighbourTour();
  const best = current.slice();
  let [currentLength, bestLength, offeredLength] = [Infinity, Infinity, Infinity];
  let nextOfferAt = 0;
  tour.reset(current);
  for (const vertex of current) tour.wake(vertex);
  for (let kicks = 0, lastGain = 0; ; kicks++) {
    while (!tour.isLocalOptimum) {
      tour.step();
      if (meter.add(0)) yield meter.take();
    }
    if (tour.length < currentLength) lastGain = kicks;
    if (tour.length > currentLength && kicks - lastGain < PATIENCE * current.length)
      tour.reset(current);
    else {
      if (tour.length > currentLength) lastGain = kicks;
      current.set(tour.order);
      currentLength = tour.length;
    }
    if (currentLength < bestLength) {
      best.set(current);
      bestLength = currentLength;
    }
    // An offer is a pass over the formula, so the search does as much work between two.
    if (bestLength < offeredLength && meter.total >= nextOfferAt) {
      offeredLength = bestLength;
      nextOfferAt = meter.total + 4 * sizeOf(context.formula);
      context.note({ kicks });
      yield* offers.offer(best);
    }
    tour.kick(context.random);
  }
}
