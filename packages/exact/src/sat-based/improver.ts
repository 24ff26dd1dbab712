import {
  type Assignment,
  isTrue,
  literalOf,
  shuffle,
  type Task,
  variableOf,
} from '@pincer/core';
import type { Answer, SolveLimits } from '@pincer/sat';
import { heaviestFirst, type Oracle } from './oracle.js';

const P = (globalThis as any).P ?? {};

/** Improves a solution by SAT calls whose decisions lean towards it. */
export class Improver {
  /** The solution that decisions follow. */
  readonly guide: Assignment;
  cost: bigint | undefined;
  private readonly targets: number[];

  constructor(
    readonly oracle: Oracle,
    private readonly conflicts: number,
  ) {
    this.guide = new Uint8Array(oracle.model.length);
    this.targets = heaviestFirst(oracle.softs);
  }

  /** A call that takes its model as the guide if that costs no more. */
  *attempt(assumptions: readonly number[], limits?: SolveLimits): Task<Answer> {
    const { oracle } = this;
    const answer = yield* oracle.solve(assumptions, limits ?? { conflicts: this.conflicts });
    if (answer === 'satisfiable' && (this.cost === undefined || oracle.modelCost <= this.cost)) {
      this.follow(oracle.model, oracle.modelCost);
    }
    return answer;
  }

  /** Adopts the board's best solution if another stage has found a better one. */
  catchUp(): void {
    const { best } = this.oracle.context;
    if (best && (this.cost === undefined || best.cost < this.cost)) {
      this.follow(best.assignment, best.cost);
    }
  }

  /** Has the soft literals decided first and as true, the heaviest before the rest. */
  favourTargets(): void {
    const { solver } = this.oracle;
    for (let i = this.targets.length - 1; i >= 0; i--) {
      solver.prefer(this.targets[i]);
      solver.prioritize(this.targets[i]);
    }
  }

  /** Forces each false soft literal in turn, and lets the rest settle near the guide (Polosat). */
  *flipEach(): Task {
    const { oracle } = this;
    for (const target of this.shuffledTargets()) {
      this.catchUp();
      if (this.holds(target)) continue;
      yield* this.attempt([target]);
      if (oracle.solver.isSliceSpent) yield oracle.solver.takeWork();
    }
  }

  /** Keeps each soft literal, from the heaviest down, that can hold with those kept so far. */
  *keepGreedily(): Task {
    const { oracle } = this;
    const kept: number[] = [];
    this.catchUp();
    let holding = new Set(this.targets.filter((target) => this.holds(target)));
    for (const target of this.shuffledTargets()) {
      kept.push(target);
      if (holding.has(target)) continue;
      if ((yield* this.attempt(kept)) === 'satisfiable') {
        holding = new Set(this.targets.filter((literal) => oracle.solver.isTrue(literal)));
        oracle.solver.charge(10 * this.targets.length);
      } else kept.pop();
    }
  }

  private shuffledTargets(): number[] {
    const { softs, context, solver } = this.oracle;
    solver.charge(20 * softs.size);
    return heaviestFirst(softs, shuffle([...this.targets], context.random));
  }

  private holds(target: number): boolean {
    return this.oracle.holdsIn(this.guide, target);
  }

  private follow(assignment: Assignment, cost: bigint): void {
    const { solver } = this.oracle;
    this.guide.set(assignment);
    this.cost = cost;
    for (let variable = 0; variable < assignment.length; variable++) {
      solver.prefer(literalOf(variable, assignment[variable] === 0));
    }
    for (const target of this.targets) solver.prefer(target);
    solver.charge(assignment.length + this.targets.length);
  }
}
