import { literalOf, negate, type Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import type { ClauseBase } from './clause-base.js';

/** Searches the subsets of the soft clauses, beside all the hard ones and the assumptions. */
export class SubsetSearch {
  /** The minimal sets so far, as the numbers of their clauses in rising order. */
  readonly sets: number[][] = [];
  /** A set that is on its way to being minimal. */
  unfinished: readonly number[] | undefined;
  /** There are no more sets than those found. */
  isComplete = false;
  private readonly all: readonly number[];

  constructor(
    private readonly base: ClauseBase,
    private readonly assumptions: readonly number[],
  ) {
    this.all = base.weighted();
  }

  /**
   * Marques-Silva, Heras, Janota, Previti and Belov, "On Computing Minimal Correction Subsets". Each
   * set is blocked by a clause that keeps one of its members.
   */
  findCorrectionSets(count: number): Task {
    return this.base.withActivation((active) => this.blockEach(active, count));
  }

  /**
   * MARCO (Liffiton, Previti, Malik and Marques-Silva, "Fast, Flexible MUS Enumeration"). The models
   * of a second solver are the subsets not yet known to hold a set found, or to be satisfiable.
   */
  *findUnsatisfiableSets(count: number): Task {
    const { base, all, sets } = this;
    const map = new SatSolver(base.softs.length, undefined, { meter: base.meter });
    map.preferAll(new Uint8Array(base.softs.length).fill(1));
    while (sets.length < count) {
      this.isComplete = (yield* map.solve()) === 'unsatisfiable';
      if (this.isComplete) return;
      const seed = all.filter((id) => map.isTrue(literalOf(id)));
      if (yield* this.canHold(seed)) {
        const correction = yield* this.grow();
        map.addClause(correction.map((id) => literalOf(id)));
      } else {
        const conflict = yield* this.shrink(this.inCore(seed));
        map.addClause(conflict.map((id) => literalOf(id, true)));
        this.finish(conflict);
      }
    }
  }

  private *blockEach(active: number, count: number): Task {
    while (this.sets.length < count) {
      this.isComplete = !(yield* this.canHold([], [active]));
      if (this.isComplete) return;
      const correction = yield* this.grow((broken) => {
        this.unfinished = broken;
      });
      this.base.addHard([negate(active), ...this.selectorsOf(correction)]);
      this.finish(correction);
    }
  }

  private finish(set: readonly number[]): void {
    this.sets.push(set.toSorted((left, right) => left - right));
    this.unfinished = undefined;
  }

  private selectorsOf(ids: readonly number[]): number[] {
    return ids.map((id) => this.base.softs[id].selector);
  }

  private *canHold(ids: readonly number[], more: readonly number[] = []): Task<boolean> {
    const { base, assumptions } = this;
    yield* base.load();
    base.meter.add(ids.length);
    const answer = yield* base.solver.solve(assumptions.concat(more, this.selectorsOf(ids)));
    return answer === 'satisfiable';
  }

  /** Those of the clauses that the last refutation used. */
  private inCore(ids: readonly number[]): number[] {
    const { solver, softs, meter } = this.base;
    const core = new Set(solver.core);
    meter.add(4 * ids.length);
    return ids.filter((id) => core.has(softs[id].selector));
  }

  /** Deletion with clause-set refinement: a refutation drops every clause that it did not use. */
  private *shrink(unsatisfiable: readonly number[]): Task<number[]> {
    let untried = [...unsatisfiable];
    const needed: number[] = [];
    while (untried.length > 0) {
      this.unfinished = untried.concat(needed);
      const candidate = untried.pop() as number;
      if (yield* this.canHold(untried.concat(needed))) needed.push(candidate);
      else untried = this.inCore(untried);
    }
    return needed;
  }

  /** From the last model to a maximal satisfiable set. Returns the clauses that are left out. */
  private *grow(onModel?: (broken: readonly number[]) => void): Task<number[]> {
    const { base } = this;
    const kept: number[] = [];
    const excluded: number[] = [];
    let untried = this.all;
    const absorb = (): void => {
      const model = base.readModel();
      const broken: number[] = [];
      for (const id of untried)
        (base.holds(base.softs[id].literals, model) ? kept : broken).push(id);
      untried = broken;
      onModel?.(excluded.concat(broken));
    };
    absorb();
    while (untried.length > 0) {
      if (yield* this.canHold([...kept, untried[0]])) {
        absorb();
      } else {
        excluded.push(untried[0]);
        untried = untried.slice(1);
      }
    }
    return excluded;
  }
}
