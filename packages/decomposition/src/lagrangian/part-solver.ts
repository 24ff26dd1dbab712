import {
  type Assignment,
  type Context,
  FREE,
  type Limits,
  Meter,
  type Result,
  type Task,
} from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import { Deepening } from './deepening.js';
import type { DecompositionOptions } from './options.js';
import type { PricedPart } from './part.js';
import { isSolved, type PartAnswer, type PartJob, type PartRequest, proofJob } from './part-job.js';
import { Pool, partSolutionOf } from './pool.js';

/** Until a proof has been seen, it is taken to cost this many rounds of the heuristic oracle. */
const ASSUMED_PROOF_ROUNDS = 50;
/** On parts this small, the exact oracle is the cheaper one. */
const TINY_VARIABLES = 16;
const MOST_HEURISTIC_SHARE = 0.03;
const HEURISTIC_GROWTH = 2;
const MOST_REMEMBERED_BYTES = 2 ** 24;

type Listener = (answer: PartAnswer, part: number) => void;

function isUnpriced({ prices }: PartRequest): boolean {
  return prices.every((price) => price === 0);
}

/** Runs pipelines on the parts, and keeps what they find. */
export class PartSolver {
  readonly pools: readonly Pool[];
  /** The work of all pipelines so far. */
  work = 0;
  /** About the work of a whole proof with prices. */
  private proofWork: number;
  private readonly deepenings: readonly Deepening[];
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
    this.deepenings = decomposition.parts.map((part) => new Deepening(part.formula));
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
  *solveHeuristically(requests: readonly PartRequest[]): Task<PartAnswer[]> {
    const { scout: pipeline } = this.settings;
    const answers: PartAnswer[] = [];
    const keep: Listener = (answer, part) => {
      answers[part] = answer;
    };
    if (pipeline === undefined || !this.isHeuristic) {
      yield* this.solve(requests, {}, keep);
      return answers;
    }
    const { effort, decomposition } = this;
    yield* this.answer(requests, keep, function* (priced, { part, start }) {
      const limits = { work: effort * decomposition.parts[part].formula.literals.length };
      const judge = (result: Result) => (isSolved(result) ? 'exact' : 'partial');
      return { ...priced, pipeline, start, limits, judge };
    });
    return answers;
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

  /** The exact oracle: makes the next attempt at each request, within `limits` for each. */
  *solve(requests: readonly PartRequest[], limits: Partial<Limits>, listener: Listener): Task {
    const { solver, partWork = Infinity } = this.settings;
    const { seconds = Infinity } = limits;
    const terms = { solver, seconds, most: Math.min(partWork, limits.work ?? Infinity) };
    const before = this.work;
    let exactCount = 0;
    const count: Listener = (answer, part) => {
      if (answer.state === 'exact') exactCount++;
      listener(answer, part);
    };
    yield* this.answer(requests, count, (priced, { part, start }, meter) =>
      proofJob(priced, start, this.deepenings[part], terms, meter),
    );
    if (requests.every(isUnpriced)) return;
    const work = this.work - before;
    this.proofWork = exactCount === this.pools.length ? work : Math.max(this.proofWork, work);
  }

  private *answer(
    requests: readonly PartRequest[],
    listener: Listener,
    jobFor: (priced: PricedPart, request: PartRequest, meter: Meter) => Task<PartJob>,
  ): Task {
    const { parts, scale } = this.decomposition;
    const meter = new Meter();
    const jobs: (PartJob & { request: PartRequest; key: string | undefined })[] = [];
    for (const request of requests) {
      const { part, view, prices } = request;
      const key = isUnpriced(request) ? `${part}:${view.join('')}` : undefined;
      const settled = key && this.remembered.get(key);
      if (meter.add(100 + 4 * view.length)) yield meter.take();
      if (settled) listener(settled, part);
      else {
        const priced = yield* parts[part].priced(view, prices, scale, meter);
        jobs.push({ ...(yield* jobFor(priced, request, meter)), request, key });
      }
    }
    yield* this.context.solveAll(jobs, (result, index) => {
      const { request, key, formula } = jobs[index];
      const answer = this.read(result, jobs[index], request);
      if (key && answer.state === 'exact') this.remember(key, answer);
      this.work += result.work;
      meter.add(2000 + 3 * formula.literals.length);
      listener(answer, request.part);
    });
    yield meter.take();
  }

  private read(result: Result, job: PartJob, { part, view }: PartRequest): PartAnswer {
    const { status, solution, lowerBound } = result;
    const state = job.judge(result);
    if (status === 'infeasible') return { known: undefined, bound: status, state };
    const assignment = solution?.assignment
      .subarray(0, view.length)
      .map((x, own) => (view[own] === FREE ? x : view[own]));
    const known = assignment && partSolutionOf(this.decomposition.parts[part], assignment);
    if (known) this.pools[part].add(known);
    // A part that was stopped early counts with its proven bound, never with its best cost.
    return { known, bound: job.multiple * lowerBound + job.offset, state };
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
