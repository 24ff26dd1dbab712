import {
  type Assignment,
  type Context,
  FREE,
  type Limits,
  Meter,
  type Result,
  type Subproblem,
  type Task,
} from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { DecompositionOptions } from './options.js';
import type { PricedPart } from './part.js';
import { type PartSolution, Pool, partSolutionOf } from './pool.js';

/** A round leaves this part of the stage's limits unused, so that its bound comes in time. */
const RESERVE = 0.2;
/** Until a proof has been seen, it is taken to cost this many rounds of the heuristic oracle. */
const ASSUMED_PROOF_ROUNDS = 50;
/** On parts this small, the exact oracle is the cheaper one. */
const TINY_VARIABLES = 16;
const MOST_HEURISTIC_SHARE = 0.03;
const HEURISTIC_GROWTH = 2;
const MOST_REMEMBERED_BYTES = 2 ** 24;

/** One part's share of a round. */
export interface PartRequest {
  readonly view: Int8Array;
  /** Whole, in scaled units. */
  readonly prices: Float64Array;
  readonly start: Assignment | undefined;
}

export interface PartAnswer {
  readonly known: PartSolution | undefined;
  /** No assignment of the part has a lower priced cost, in scaled units. */
  readonly bound: bigint | 'infeasible';
  /** The bound is the optimum. */
  readonly isExact: boolean;
}

function isUnpriced({ prices }: PartRequest): boolean {
  return prices.every((price) => price === 0);
}

/** Runs pipelines on the parts, and keeps what they find. */
export class PartSolver {
  readonly pools: readonly Pool[];
  /** The work of all pipelines so far. */
  work = 0;
  /** The work of the latest proof that had prices. */
  proofWork: number;
  /** The work that the heuristic oracle gets for each literal of its part. */
  private effort: number;
  /** Optima with no prices, by part and view. They recur all over a tree. */
  private readonly remembered = new Map<string, PartAnswer>();
  private rememberedBytes = 0;

  constructor(
    private readonly context: Context,
    private readonly decomposition: Decomposition,
    private readonly settings: DecompositionOptions,
  ) {
    this.pools = decomposition.parts.map((part) => new Pool(part));
    this.effort = settings.scout === undefined ? 0 : settings.scouting;
    const areTiny = decomposition.parts.every((part) => part.variables.length <= TINY_VARIABLES);
    this.proofWork = areTiny ? 0 : ASSUMED_PROOF_ROUNDS * this.heuristicWork;
  }

  /** Whether there is a heuristic oracle, `scout`, and it is cheaper than a proof. */
  get isHeuristic(): boolean {
    return this.heuristicWork > 0 && this.heuristicWork < this.proofWork;
  }

  private get heuristicWork(): number {
    return this.effort * this.decomposition.formula.literals.length;
  }

  /** For when the heuristic oracle has missed a solution. It stays far cheaper than a proof. */
  strengthenHeuristic(): void {
    if (this.heuristicWork < MOST_HEURISTIC_SHARE * this.proofWork) this.effort *= HEURISTIC_GROWTH;
  }

  /** The heuristic oracle: looks for good solutions, briefly. If it is not in use, solves. */
  solveHeuristically(requests: readonly PartRequest[]): Task<PartAnswer[]> {
    const { scout } = this.settings;
    if (scout === undefined || !this.isHeuristic) return this.solve(requests);
    return this.answer(requests, scout, (part) => ({
      work: this.effort * this.decomposition.parts[part].formula.literals.length,
    }));
  }

  /** Lets the heuristic improve an assignment of the whole formula, and offers what it finds. */
  *polish(start: Assignment): Task {
    const { context } = this;
    const { scout } = this.settings;
    if (scout === undefined || !this.isHeuristic) return;
    const options = { start, limits: { work: this.heuristicWork } };
    const { solution, work } = yield* context.solve(context.formula, scout, undefined, options);
    this.work += work;
    if (solution) context.offer(solution.assignment);
  }

  /** The exact oracle: seeks each optimum, within an even share of the stage's limits. */
  *solve(requests: readonly PartRequest[]): Task<PartAnswer[]> {
    const { solver, partWork = Infinity } = this.settings;
    const shareAmong = (count: number): Limits => {
      const { work, seconds } = this.context.remaining;
      const share = (1 - RESERVE) / count;
      return { work: Math.min(partWork, share * work), seconds: share * seconds };
    };
    const first = shareAmong(requests.length);
    const before = this.work;
    const answers = yield* this.answer(requests, solver, () => first);
    if (!requests.every(isUnpriced)) this.proofWork = this.work - before;
    // What the easy parts left over may be enough for the hard ones.
    const hardCount = answers.filter((answer) => !answer.isExact).length;
    const second = shareAmong(hardCount);
    const isRoomier = second.work > 2 * first.work || second.seconds > 2 * first.seconds;
    if (hardCount === 0 || !isRoomier || first.work === partWork) return answers;
    const resumed = requests.map((request, part) => ({
      ...request,
      start: answers[part].known?.assignment ?? request.start,
    }));
    return yield* this.answer(resumed, solver, () => second, answers);
  }

  private *answer(
    requests: readonly PartRequest[],
    pipeline: string,
    limitsFor: (part: number) => Partial<Limits>,
    earlier: readonly PartAnswer[] = [],
  ): Task<PartAnswer[]> {
    const { parts, scale } = this.decomposition;
    const meter = new Meter();
    const answers = new Array<PartAnswer>(parts.length);
    const jobs: (Subproblem & PricedPart & { part: number; key: string | undefined })[] = [];
    for (const [part, { view, prices, start }] of requests.entries()) {
      const key = isUnpriced(requests[part]) ? `${part}:${view.join('')}` : undefined;
      const settled = earlier[part]?.isExact ? earlier[part] : key && this.remembered.get(key);
      if (meter.add(100 + 4 * view.length)) yield meter.take();
      if (settled) answers[part] = settled;
      else {
        const priced = yield* parts[part].priced(view, prices, scale, meter);
        jobs.push({ ...priced, part, key, pipeline, start, limits: limitsFor(part) });
      }
    }
    const results = yield* this.context.solveAll(jobs);
    for (const [index, job] of jobs.entries()) {
      const { part, key } = job;
      answers[part] = this.read(results[index], job, part, requests[part].view);
      if (key && answers[part].isExact) this.remember(key, answers[part]);
      this.work += results[index].work;
      if (meter.add(2000 + 3 * job.formula.literals.length)) yield meter.take();
    }
    yield meter.take();
    return answers;
  }

  private read(result: Result, priced: PricedPart, part: number, view: Int8Array): PartAnswer {
    const { status, solution, lowerBound } = result;
    if (status === 'infeasible') return { known: undefined, bound: status, isExact: true };
    const assignment = solution?.assignment.map((x, own) => (view[own] === FREE ? x : view[own]));
    const known = assignment && partSolutionOf(this.decomposition.parts[part], assignment);
    if (known) this.pools[part].add(known);
    // A part that was stopped early counts with its proven bound, never with its best cost.
    const bound = priced.multiple * lowerBound + priced.offset;
    return { known, bound, isExact: solution?.cost === lowerBound };
  }

  private remember(key: string, answer: PartAnswer): void {
    if (this.rememberedBytes > MOST_REMEMBERED_BYTES) {
      this.remembered.clear();
      this.rememberedBytes = 0;
    }
    this.remembered.set(key, answer);
    this.rememberedBytes += 300 + 2 * key.length;
  }
}
