import { type Formula, Meter, type Random, type Task } from '@pincer/core';
import { cluster } from './clustering.js';
import { contract, type Hypergraph, hypergraphOf } from './hypergraph.js';
import { type Bisection, type Capacities, Refiner } from './refinement.js';

/** No cluster holds more than one part in this many of the clauses. */
const FEWEST_CLUSTERS = 60;
/** Coarsening ends when a level keeps more than this share of its vertices. */
const STALLED = 0.93;
/** Small graphs are split several times over, until about this many pins have been handled. */
const PINS_TO_RETRY = 60_000;
const MOST_STARTS = 8;

function triesFor(graph: Hypergraph, most: number): number {
  const size = graph.pins.items.length + graph.weights.length;
  return Math.max(1, Math.min(most, Math.floor(PINS_TO_RETRY / size)));
}

function* bestOf(tries: number, attempt: () => Task<Bisection>): Task<Bisection> {
  let best = yield* attempt();
  for (let i = 1; i < tries && best.score > 0; i++) {
    const other = yield* attempt();
    if (other.score < best.score) best = other;
  }
  return best;
}

/** Coarsening, initial partitioning of the coarsest graph, then uncoarsening with refinement. */
function* bisect(
  finest: Hypergraph,
  capacities: Capacities,
  random: Random,
  meter: Meter,
): Task<Bisection> {
  const heaviest = finest.totalWeight / FEWEST_CLUSTERS;
  const levels: { graph: Hypergraph; clusterOf: Int32Array }[] = [];
  let coarsest = finest;
  while (coarsest.weights.length > 2 * FEWEST_CLUSTERS) {
    const { clusterOf, count } = yield* cluster(coarsest, heaviest, random, meter);
    if (count > STALLED * clusterOf.length) break;
    levels.push({ graph: coarsest, clusterOf });
    coarsest = yield* contract(coarsest, clusterOf, count, meter);
  }
  let bisection = yield* bestOf(triesFor(coarsest, MOST_STARTS), () => {
    // Refinement empties an overfull side greedily, which grows the other from this seed.
    const sides = new Uint8Array(coarsest.weights.length);
    sides[random.below(sides.length)] = 1;
    return new Refiner(coarsest, sides, capacities, meter).refine(random);
  });
  for (const { graph, clusterOf } of levels.reverse()) {
    const sides = new Uint8Array(clusterOf.length);
    for (let i = 0; i < sides.length; i++) sides[i] = bisection.sides[clusterOf[i]];
    bisection = yield* new Refiner(graph, sides, capacities, meter).refine(random);
  }
  return bisection;
}

/** Spreads the room that `largest` leaves evenly over the bisections still to come. */
function capacitiesFor(weight: number, shares: readonly number[], largest: number): Capacities {
  const parts = shares[0] + shares[1];
  const slack = ((largest * parts) / weight) ** (1 / Math.ceil(Math.log2(parts)));
  const capacity = (share: number): number => {
    const even = (weight * share) / parts;
    return Math.min(share * largest, Math.max(Math.ceil(even), Math.floor(slack * even)));
  };
  return [capacity(shares[0]), capacity(shares[1])];
}

export interface MultilevelSettings {
  readonly parts: number;
  /** The most clauses in a part. */
  readonly largest: number;
  /** The most attempts at each bisection. */
  readonly tries: number;
}

/** Recursive bisection. A cut net lives on in both halves, so each further copy counts too. */
export function* partitionMultilevel(
  formula: Formula,
  { parts, largest, tries }: MultilevelSettings,
  random: Random,
): Task<Int32Array> {
  const meter = new Meter();
  const partOf = new Int32Array(formula.clauseCount);
  const pending = [{ ...(yield* hypergraphOf(formula, meter)), first: 0, parts }];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const { graph, clauses, first } = piece;
    if (piece.parts === 1 || clauses.length <= 1) {
      for (const clause of clauses) partOf[clause] = first;
      continue;
    }
    const shares = [Math.floor(piece.parts / 2), Math.ceil(piece.parts / 2)];
    const capacities = capacitiesFor(clauses.length, shares, largest);
    const attempt = (): Task<Bisection> => bisect(graph, capacities, random, meter);
    const { sides } = yield* bestOf(triesFor(graph, tries), attempt);
    for (const [side, share] of shares.entries()) {
      const kept = new Int32Array(clauses.length);
      const image = new Int32Array(clauses.length).fill(-1);
      let count = 0;
      for (let vertex = 0; vertex < clauses.length; vertex++) {
        if (sides[vertex] !== side) continue;
        kept[count] = clauses[vertex];
        image[vertex] = count++;
      }
      pending.push({
        graph: share > 1 ? yield* contract(graph, image, count, meter) : graph,
        clauses: kept.subarray(0, count),
        first: first + side * shares[0],
        parts: share,
      });
    }
  }
  yield meter.take();
  return partOf;
}
