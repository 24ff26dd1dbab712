import { type Random, variableOf } from '@pincer/core';
import { Analyzer } from './analyze.js';
import { analyzeFinal, decisionAt, markSeen } from './analyze-final.js';
import { ACTIVITY_BUMP, learntInfo } from './arena.js';
import { IntStack } from './arrays.js';
import { Eliminator } from './eliminate.js';
import { EliminatedClauses } from './eliminated.js';
import type { Outbox } from './outbox.js';
import { Phases } from './phases.js';
import { propagate, propagateStep } from './propagate.js';
import { Reducer } from './reduce.js';
import { RestartPolicy, type SearchMode } from './restart.js';
import { NO_CLAUSE, type State } from './state.js';
import { Vivifier } from './vivify.js';

/** `unknown` means that a limit came first. */
export type Answer = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** A long chain of implications is broken off this often, so that the task can yield. */
const PROPAGATION_STEPS = 10_000;

/** The CDCL loop. */
export class Cdcl {
  readonly assumptions = new IntStack();
  readonly phases: Phases;
  /** The failed assumptions of the last `unsatisfiable`, in the order they were given. */
  core: number[] = [];
  outbox: Outbox | undefined;
  random: Random | undefined;
  readonly restarts: RestartPolicy;
  readonly eliminated: EliminatedClauses;
  readonly eliminator: Eliminator;
  private readonly analyzer: Analyzer;
  private readonly reducer: Reducer;
  private readonly vivifier: Vivifier;
  private readonly seen = new IntStack();
  private vivifiedAtWork = 0;

  constructor(
    private readonly state: State,
    mode: SearchMode,
  ) {
    this.phases = new Phases(state);
    this.restarts = new RestartPolicy(state, mode);
    this.eliminated = new EliminatedClauses(state);
    this.eliminator = new Eliminator(state, this.eliminated);
    this.analyzer = new Analyzer(state);
    this.reducer = new Reducer(state);
    this.vivifier = new Vivifier(state);
  }

  get isEliminationDue(): boolean {
    return !this.vivifier.isActive && this.eliminator.isDue;
  }

  begin(): void {
    this.restarts.restartedAt = this.state.conflicts;
    this.phases.resetTarget();
  }

  /** Searches until there is an answer, or the state's work or conflicts reach these counts. */
  run(stopAtWork: number, stopAtConflicts: number): Answer {
    const { state, assumptions, vivifier, restarts } = this;
    while (!state.isUnsatisfiable) {
      if (vivifier.isActive) {
        if (state.meter.total >= stopAtWork) return 'unknown';
        vivifier.step();
        continue;
      }
      const conflict = propagateStep(state, PROPAGATION_STEPS);
      if (conflict !== NO_CLAUSE) {
        this.learn(conflict);
        // One conflict can lead straight to the next, many thousands of times.
        if (state.meter.total >= stopAtWork && !state.isUnsatisfiable) return 'unknown';
      } else if (state.meter.total >= stopAtWork) {
        return 'unknown';
      } else if (!state.isAtFixpoint) {
        state.meter.add(1);
      } else if (state.nextAssumption < assumptions.size) {
        if (!this.assumeNext()) return 'unsatisfiable';
      } else if (this.isModel()) {
        this.eliminated.isExtended = false;
        this.phases.postponeRephase();
        return 'satisfiable';
      } else if (state.conflicts >= stopAtConflicts) {
        return 'unknown';
      } else if (state.conflicts >= this.reducer.dueAt) {
        this.inprocess();
      } else if (restarts.isRestartDue()) {
        this.restart();
      } else {
        const proposal = this.phases.choose(state.order.peek(state.values));
        state.decide(state.external?.decide?.(proposal) ?? proposal);
        state.meter.add(state.isStable ? 6 : 2);
      }
    }
    this.core = [];
    return 'unsatisfiable';
  }

  /** What propagation derives from one literal at level 0. */
  probe(literal: number): Int32Array | undefined {
    const { state } = this;
    state.backtrack(0);
    state.isUnsatisfiable ||= propagate(state) !== NO_CLAUSE;
    if (state.isUnsatisfiable || state.values[literal] < 0) return undefined;
    const start = state.trailSize + 1;
    if (state.values[literal] === 0) state.decide(literal);
    const conflict = propagate(state);
    const implied = state.trail.slice(start, state.trailSize);
    state.reason.release();
    state.backtrack(0, false);
    state.meter.add(20);
    return conflict === NO_CLAUSE ? implied : undefined;
  }

  private isModel(): boolean {
    const { state } = this;
    if (state.trailSize + this.eliminated.count < state.variableCount) return false;
    return state.external?.check() ?? true;
  }

  /** Decides the next open assumption. Returns false, and sets the core, on meeting a false one. */
  private assumeNext(): boolean {
    const { state, seen } = this;
    const { items, size } = this.assumptions;
    let index = state.nextAssumption;
    while (index < size && state.values[items[index]] > 0) index++;
    state.meter.add(2 + ((index - state.nextAssumption) >> 2));
    state.nextAssumption = index;
    if (index === size) return true;
    const literal = items[index];
    if (state.values[literal] === 0) {
      state.assumedAt.push(state.nextAssumption++);
      state.decide(literal);
      return true;
    }
    seen.size = 0;
    markSeen(state, literal, seen);
    analyzeFinal(state, seen);
    const levels = seen.items.subarray(0, seen.size).sort();
    this.core = Array.from(levels, (level) => decisionAt(state, level));
    this.core.push(literal);
    return false;
  }

  private learn(conflict: number): void {
    const { state, analyzer } = this;
    state.conflicts++;
    state.backtrack(state.reason.conflictLevel(conflict));
    if (state.level === 0) {
      state.isUnsatisfiable = true;
      return;
    }
    if (state.isStable) this.phases.updateTarget();
    analyzer.analyze(conflict);
    state.reason.release();
    const { items, size } = analyzer.learnt;
    state.options.onLearn?.(items, size);
    this.outbox?.offer(items, size, analyzer.glue);
    this.restarts.updateGlue(analyzer.glue);
    state.backtrack(size === 1 ? 0 : this.backtrackLevel(analyzer.jumpLevel));
    const info = learntInfo(0, analyzer.glue, ACTIVITY_BUMP);
    const reason = size === 1 ? NO_CLAUSE : state.attach(items, size, info);
    state.assign(items[0], reason);
  }

  /**
   * Nadel and Ryvchin, "Chronological Backtracking", for jumps into the assumptions, which would
   * only be decided again. The learnt literal gets a higher level than it needs. That can cost a
   * propagation later, but never a conflict, since the clause still watches that literal.
   */
  private backtrackLevel(jumpLevel: number): number {
    const { levelStarts, assumedAt, level } = this.state;
    const nearLevel = Math.min(assumedAt.size, level - 1);
    const undone = levelStarts.items[nearLevel] - levelStarts.items[jumpLevel];
    return undone > this.state.options.chronoLimit ? nearLevel : jumpLevel;
  }

  /** Reuses the trail: keeps the assumptions, and the decisions that would only be made again. */
  private restart(): void {
    const { state } = this;
    const { order } = state;
    const next = order.peek(state.values);
    let level = state.assumedAt.size;
    while (level < state.level && order.precedes(variableOf(decisionAt(state, level + 1)), next)) {
      level++;
    }
    state.backtrack(level);
    this.restarts.noteRestart();
  }

  private inprocess(): void {
    const { state } = this;
    this.reducer.reduce();
    if (this.restarts.switchModeIfDue()) {
      state.backtrack(state.assumedAt.size);
      this.phases.resetTarget();
    }
    if (this.restarts.mode !== 'stable') this.phases.rephaseIfDue();
    if (this.random) state.order.prioritize(this.random.below(state.variableCount));
    // Vivification restarts, which is what the stable mode avoids.
    if (!state.isStable) {
      this.vivifier.begin(state.options.vivifyEffort * (state.meter.total - this.vivifiedAtWork));
    }
    this.vivifiedAtWork = state.meter.total;
  }
}
