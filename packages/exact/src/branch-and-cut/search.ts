import type { Task } from '@pincer/core';
import { cutRoot } from './cuts/rounds.js';
import { dive } from './heuristics/dive.js';
import type { Guide } from './heuristics/neighbourhoods.js';
import { NeighbourhoodSchedule } from './heuristics/schedule.js';
import { solveKnapsack } from './knapsack.js';
import { costAt, type Program } from './program.js';
import { restrict } from './restrict.js';
import { RootFixing } from './root-fixing.js';
import { PseudoCosts } from './tree/pseudo-costs.js';
import { Tree } from './tree/tree.js';
import { openWorkspace, type Shared, type Workspace } from './workspace.js';

/** The search starts again on a smaller program once only this part of the columns is free. */
const ROOT_RESTART = 0.8;
const TREE_RESTART = 0.6;
const TURN = 200_000;
/** The parts of the work for diving, and for neighbourhoods after and without a recent gain. */
const DIVING_SHARE = 0.05;
const FRESH_SHARE = 0.4;
const LEAST_SHARE = 0.12;

type Outcome = 'finished' | 'stopped' | 'restart';

/** Branch and cut on a program: the whole formula, or a neighbourhood with a limit on its work. */
export class BranchAndCut {
  private readonly neighbourhoods: NeighbourhoodSchedule | undefined;
  private readonly startWork: number;
  private divingWork = 0;
  private neighbourhoodWork = 0;
  private dives = 0;
  private improvedAt = 0;
  private restarts = 0;

  constructor(
    private readonly shared: Shared,
    private readonly lastWork = Infinity,
  ) {
    this.startWork = shared.meter.total;
    if (lastWork < Infinity) return;
    this.neighbourhoods = new NeighbourhoodSchedule((part, pseudoCosts, work) =>
      new BranchAndCut(shared, shared.meter.total + work).run(part, pseudoCosts),
    );
  }

  /** Returns whether it has shown that the program holds no solution better than the board's. */
  *run(first: Program, inherited?: PseudoCosts): Task<boolean> {
    const { meter, counts } = this.shared;
    for (let program = first, pseudoCosts = inherited; ; this.restarts++) {
      const workspace = yield* openWorkspace(this.shared, program);
      const { domain, lp } = workspace;
      pseudoCosts = new PseudoCosts(program, pseudoCosts);
      if (!domain.propagate()) return true;
      const outcome = this.isShrunk(workspace, ROOT_RESTART)
        ? 'restart'
        : yield* this.solve(workspace, pseudoCosts);
      counts.pivots += lp.simplex.pivots;
      if (outcome !== 'restart') return outcome === 'finished';
      const cuts = lp.simplex.pivots > 0 ? lp.pool.tightCuts() : program.cuts;
      this.neighbourhoods?.shrink(domain.freeCount / program.ranges.length);
      program = yield* restrict(program, domain, cuts, meter);
      if (this.neighbourhoods) counts.restarts++;
    }
  }

  private isShrunk({ domain, program }: Workspace, part: number): boolean {
    return domain.freeCount < part * program.ranges.length;
  }

  private report({ context, program, counts, lp }: Workspace, bound: number): void {
    if (!this.neighbourhoods || !Number.isFinite(bound)) return;
    context.prove(costAt(program, bound), context.best?.cost);
    context.note({ ...counts, pivots: counts.pivots + lp.simplex.pivots });
  }

  private *solve(workspace: Workspace, pseudoCosts: PseudoCosts): Task<Outcome> {
    const { lp, meter, incumbent } = workspace;
    if (yield* solveKnapsack(workspace, this.lastWork)) return 'finished';
    yield* lp.pool.load();
    const verdict = yield* lp.solve(this.lastWork);
    if (verdict === 'closed') return 'finished';
    if (meter.total > this.lastWork) return 'stopped';
    this.report(workspace, lp.bound);
    if (verdict === 'solved') {
      if (this.isShrunk(workspace, ROOT_RESTART)) return 'restart';
      if (incumbent.limit === Infinity) yield* this.dive(workspace, pseudoCosts);
      const effort = this.neighbourhoods ? (this.restarts > 1 ? 0.3 : 1) : 0.15;
      if (!(yield* cutRoot(workspace, effort, (bound) => this.report(workspace, bound))))
        return 'finished';
    }
    const guide = this.guideOf(workspace);
    const tree = new Tree(workspace, pseudoCosts, lp.bound);
    const fixing = new RootFixing(workspace);
    const treeStart = meter.total;
    let limit = Infinity;
    while (meter.total < this.lastWork) {
      if (incumbent.limit < limit) {
        limit = incumbent.limit;
        this.improvedAt = meter.total;
        tree.unwind();
        if (!fixing.apply()) return 'finished';
        const isYoung = meter.total - treeStart < treeStart - this.startWork;
        const part = isYoung ? ROOT_RESTART : TREE_RESTART * (1 - tree.progress);
        if (this.isShrunk(workspace, part)) return 'restart';
      }
      const spent = meter.total - this.startWork;
      const isFresh = meter.total - this.improvedAt < 0.3 * spent;
      const share = isFresh ? FRESH_SHARE : LEAST_SHARE;
      if (this.divingWork <= (limit === Infinity ? 0.3 : DIVING_SHARE) * spent) {
        tree.unwind();
        yield* this.dive(workspace, pseudoCosts);
      } else if (this.neighbourhoods && this.neighbourhoodWork < share * spent) {
        const before = meter.total;
        const isLocal =
          meter.total > treeStart + 5 * TURN && workspace.context.random.below(2) === 0;
        tree.unwind();
        yield* this.neighbourhoods.run(
          workspace,
          pseudoCosts,
          isLocal ? { ...guide, values: this.guideOf(workspace).values } : guide,
        );
        this.neighbourhoodWork += meter.total - before;
      } else {
        const turn = Math.max(TURN, spent / 100);
        if (yield* tree.search(Math.min(this.lastWork, meter.total + turn))) return 'finished';
        this.report(workspace, tree.bound);
      }
      if (meter.add(100)) yield meter.take();
    }
    return 'stopped';
  }

  private guideOf({ lp, program }: Workspace): Guide {
    const values = lp.simplex.values.slice(0, program.ranges.length);
    return { values, reducedCosts: lp.safe.reducedCosts.slice() };
  }

  private *dive(workspace: Workspace, pseudoCosts: PseudoCosts): Task {
    const { meter } = workspace;
    const before = meter.total;
    const allowance = Math.max(20 * TURN, (this.dives === 0 ? 3 : 0.3) * (before - this.startWork));
    yield* dive(workspace, pseudoCosts, this.dives++, Math.min(this.lastWork, before + allowance));
    this.divingWork += meter.total - before + 1000;
  }
}
