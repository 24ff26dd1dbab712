import { literalOf, type Meter, type Random, type Task, variableOf } from '@pincer/core';
import { Clusters } from '../clusters.js';
import { type Contraction, CUT, contract, UNCUT } from '../contract.js';
import type { CutGraph } from '../cut-graph.js';
import { inSlices } from '../in-slices.js';
import { CycleLp } from './cycle-lp.js';
import { Separator } from './separation.js';

const SWEEPS = 10;
/** A round's separation may take as long as its sweeps, or else this much work for each edge. */
const SEPARATION_WORK = 20;
/** The toll of a typical edge falls, to admit longer cycles, whenever new cycles are few. */
const FIRST_TOLL = 0.047;
const LEAST_TOLL = 0.0029;
const TOLL_DECAY = 0.8;
const FEW_CYCLES = 0.03;

/** A contraction of the whole graph, with its linear program. */
export class Subproblem {
  readonly lp: CycleLp;
  /** What the present prices prove. */
  bound = -Infinity;
  private toll = FIRST_TOLL;
  private separator: Separator | undefined;

  /** `images` gives, for each vertex of the whole graph, the literal of `graph` that equals it. */
  private constructor(
    readonly graph: CutGraph,
    readonly images: Int32Array,
    private readonly meter: Meter,
    private readonly random: Random,
  ) {
    this.lp = new CycleLp(graph, meter);
  }

  static *of(whole: CutGraph, meter: Meter, random: Random): Task<Subproblem> {
    const images = new Int32Array(whole.size).map((_, vertex) => literalOf(vertex));
    const subproblem = new Subproblem(whole, images, meter, random);
    yield* subproblem.lp.prepare();
    return subproblem;
  }

  /** About how many numbers it holds. */
  get room(): number {
    return this.images.length + 16 * this.graph.weights.length + 2 * this.lp.cycles.literalCount;
  }

  /** One round: new cycles, and then better prices. */
  *improve(): Task {
    const { lp, graph } = this;
    this.separator ??= new Separator(graph, lp, this.meter, this.random);
    yield* lp.dropIdle();
    const { count, literalCount } = lp.cycles;
    const budget = Math.max(SWEEPS * literalCount, SEPARATION_WORK * graph.weights.length);
    const found = yield* this.separator.separate(this.toll, budget);
    if (found <= FEW_CYCLES * count) this.toll = Math.max(LEAST_TOLL, TOLL_DECAY * this.toll);
    yield* lp.improve(SWEEPS);
    this.bound = yield* lp.certify();
  }

  /**
   * Ties the ends of each edge that cannot go against its reduced cost without a cost above `goal`.
   * Returns `undefined` if no cut has them all.
   */
  *fixByReducedCost(goal: number): Task<Clusters | undefined> {
    const { size, ends, weights } = this.graph;
    const { reducedCosts } = this.lp;
    const clusters = new Clusters(size);
    const gap = goal - this.bound;
    let isConsistent = true;
    yield* inSlices(this.meter, weights.length, 1, (from, to) => {
      for (let e = from; e < to && isConsistent; e++) {
        if (Math.abs(reducedCosts[e]) <= gap) continue;
        isConsistent = clusters.tie(ends[2 * e], ends[2 * e + 1], Number(reducedCosts[e] < 0));
      }
    });
    return isConsistent ? clusters : undefined;
  }

  /** The subproblem with these ties. It starts from this one's values, cycles and prices. */
  *contracted(clusters: Clusters): Task<Subproblem> {
    const contraction = yield* contract(this.graph, clusters, this.meter);
    const { graph, vertexImages } = contraction;
    const images = this.images.map((image) => vertexImages[variableOf(image)] ^ (image & 1));
    const child = new Subproblem(graph, images, this.meter, this.random);
    this.meter.add(images.length + 4 * this.graph.size);
    child.toll = this.toll;
    yield* child.lp.prepare();
    yield* this.handValuesDown(child.lp, contraction);
    yield* this.handCyclesDown(child.lp, contraction);
    child.bound = yield* child.lp.certify();
    return child;
  }

  /** Of edges that merge, the heaviest gives its value. */
  private *handValuesDown(child: CycleLp, { edgeImages }: Contraction): Task {
    const { weights } = this.graph;
    const { values } = this.lp;
    const heaviest = new Float64Array(child.values.length);
    yield* inSlices(this.meter, weights.length, 2, (from, to) => {
      for (let e = from; e < to; e++) {
        const edge = variableOf(edgeImages[e]);
        if (edge < 0 || Math.abs(weights[e]) < heaviest[edge]) continue;
        heaviest[edge] = Math.abs(weights[e]);
        child.values[edge] = (1 - 2 * (edgeImages[e] & 1)) * values[e];
      }
    });
  }

  /** A clause stays valid under substitution. One that the ties satisfy is dropped. */
  private *handCyclesDown(child: CycleLp, { edgeImages }: Contraction): Task {
    const { starts, literals, prices, literalCount } = this.lp.cycles;
    const cycle = new Int32Array(literalCount);
    yield* this.lp.overCycles(2.5, (from, to) => {
      for (let c = from; c < to; c++) {
        let length = 0;
        let isSatisfied = prices[c] === 0;
        for (let at = starts[c]; at < starts[c + 1] && !isSatisfied; at++) {
          const image = edgeImages[variableOf(literals[at])] ^ (literals[at] & 1);
          isSatisfied = image === CUT;
          if (image !== UNCUT) cycle[length++] = image;
        }
        if (!isSatisfied && length > 2) child.cycles.add(cycle, 0, length, prices[c]);
      }
    });
  }
}
