import type { Random } from '@pincer/core';
import {
  ASSUMPTION_COUNT,
  CALM_DECISIONS,
  GLUE,
  LEARNT_SIZE,
  NEXT_ASSUMPTION,
  NO_CLAUSE,
  NONE,
} from '../kernel/layout.js';
import { Eliminator } from './eliminate.js';
import { EliminatedClauses } from './eliminated.js';
import type { Outbox } from './outbox.js';
import { Phases } from './phases.js';
import { propagate, propagateStep } from './propagate.js';
import { Reducer } from './reduce.js';
import { RestartPolicy, type SearchMode } from './restart.js';
import type { State } from './state.js';
import { Vivifier } from './vivify.js';
import { Watches } from './watches.js';

/** `unknown` means that a limit came first. */
export type Answer = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** A long chain of implications is broken off this often, so that the task can yield. */
const PROPAGATION_STEPS = 10_000;
/** The kernel takes 32-bit integers. */
const NO_LIMIT = 2 ** 30 - 1;

/** The CDCL loop. */
export class Cdcl {
  readonly phases: Phases;
  /** The failed assumptions of the last `unsatisfiable`, in the order they were given. */
  core: number[] = [];
  outbox: Outbox | undefined;
  random: Random | undefined;
  readonly watches: Watches;
  readonly restarts: RestartPolicy;
  readonly eliminated: EliminatedClauses;
  readonly eliminator: Eliminator;
  private readonly reducer: Reducer;
  private readonly vivifier: Vivifier;
  private vivifiedAtWork = 0;

  constructor(
    private readonly state: State,
    mode: SearchMode,
  ) {
    this.phases = new Phases(state);
    this.watches = new Watches(state);
    this.restarts = new RestartPolicy(state, mode);
    this.eliminated = new EliminatedClauses(state);
    this.eliminator = new Eliminator(state, this.watches, this.eliminated);
    this.reducer = new Reducer(state, this.watches);
    this.vivifier = new Vivifier(state, this.watches);
  }

  get isEliminationDue(): boolean {
    return !this.vivifier.isActive && this.eliminator.isDue;
  }

  begin(): void {
    this.restarts.restartedAt = this.state.conflicts;
    this.phases.resetTarget();
    this.state.registers[CALM_DECISIONS] = 0;
  }

  /**
   * Searches until there is an answer, or the state's work or conflicts reach these counts, or it
   * has made this many decisions in a row with no conflict.
   */
  run(stopAtWork: number, stopAtConflicts: number, mostCalmDecisions = Infinity): Answer {
    const { state, vivifier, restarts } = this;
    const { meter } = state;
    const mostCalm = Math.ceil(Math.min(mostCalmDecisions, NO_LIMIT));
    let conflict = NO_CLAUSE;
    while (!state.isUnsatisfiable) {
      if (vivifier.isActive) {
        if (meter.total >= stopAtWork) return 'unknown';
        vivifier.step();
        continue;
      }
      conflict ||= propagateStep(state, PROPAGATION_STEPS);
      const { registers } = state;
      const work = Math.ceil(Math.min(stopAtWork - meter.total, NO_LIMIT));
      if (conflict !== NO_CLAUSE) {
        this.learn(conflict);
        conflict = NO_CLAUSE;
        // One conflict can lead straight to the next, many thousands of times.
        if (meter.total >= stopAtWork && !state.isUnsatisfiable) return 'unknown';
      } else if (work <= 0) {
        return 'unknown';
      } else if (!state.isAtFixpoint) {
        meter.add(1);
      } else if (registers[NEXT_ASSUMPTION] < registers[ASSUMPTION_COUNT]) {
        if (this.failsAssumption()) return 'unsatisfiable';
        conflict = state.kernel.assume(state.external ? 0 : PROPAGATION_STEPS, work);
        state.countWork();
      } else if (this.isModel()) {
        this.eliminated.isExtended = false;
        this.phases.postponeRephase();
        return 'satisfiable';
      } else if (state.conflicts >= stopAtConflicts || registers[CALM_DECISIONS] >= mostCalm) {
        return 'unknown';
      } else if (state.conflicts >= this.reducer.dueAt) {
        this.inprocess();
      } else if (restarts.isRestartDue()) {
        state.kernel.restart();
        restarts.noteRestart();
      } else {
        conflict = this.decide(work, mostCalm);
        state.countWork();
      }
    }
    this.core = [];
    return 'unsatisfiable';
  }

  /** What propagation derives from one literal at level 0. */
  probe(literal: number): Int32Array | undefined {
    const { state } = this;
    state.backtrack(0);
    if (!state.isUnsatisfiable && propagate(state) !== NO_CLAUSE) state.markUnsatisfiable();
    if (state.isUnsatisfiable || state.values[literal] < 0) return undefined;
    const start = state.trailSize + 1;
    if (state.values[literal] === 0) state.kernel.decide(literal);
    const conflict = propagate(state);
    const implied = state.trail.slice(start, state.trailSize);
    state.reason.release();
    state.backtrack(0, false);
    state.meter.add(20);
    return conflict === NO_CLAUSE ? implied : undefined;
  }

  private get fullTrailSize(): number {
    return this.state.variableCount - this.eliminated.count;
  }

  private isModel(): boolean {
    return this.state.trailSize >= this.fullTrailSize && (this.state.external?.check() ?? true);
  }

  /** Sets the core if the next assumption that is not true is false. */
  private failsAssumption(): boolean {
    const { state } = this;
    const literal = state.kernel.nextAssumption();
    if (literal === NONE || state.values[literal] === 0) return false;
    const levels = state.reason.analyzeFinal([literal], 0, 1).sort();
    this.core = Array.from(levels, (level) => state.decisionAt(level));
    this.core.push(literal);
    return true;
  }

  /** With no propagator to consult, the kernel goes on deciding up to a conflict, and returns it. */
  private decide(work: number, mostCalm: number): number {
    const { state } = this;
    const { external, kernel } = state;
    if (!external) return kernel.descend(PROPAGATION_STEPS, work, this.fullTrailSize, mostCalm);
    const proposal = kernel.propose();
    const literal = external.decide?.(proposal) ?? proposal;
    state.kernel.decide(literal);
    return NO_CLAUSE;
  }

  private learn(conflict: number): void {
    const { state } = this;
    state.conflicts++;
    state.backtrack(state.reason.conflictLevel(conflict));
    if (state.level === 0) {
      state.markUnsatisfiable();
      return;
    }
    state.reason.analyze(conflict);
    const size = state.registers[LEARNT_SIZE];
    const glue = state.registers[GLUE];
    state.options.onLearn?.(state.learnt, size);
    this.outbox?.offer(state.learnt, size, glue);
    this.restarts.updateGlue(glue);
    state.reserveWords(size);
    state.kernel.backjump(Math.min(state.options.chronoLimit, NO_LIMIT));
  }

  private inprocess(): void {
    const { state } = this;
    this.reducer.reduce();
    if (this.restarts.switchModeIfDue()) {
      state.backtrack(state.assumedLevels);
      this.phases.resetTarget();
    }
    if (this.restarts.mode !== 'stable') this.phases.rephaseIfDue();
    if (this.random) state.kernel.prioritize(this.random.below(state.variableCount));
    // Vivification restarts, which is what the stable mode avoids.
    if (!state.isStable) {
      this.vivifier.begin(state.options.vivifyEffort * (state.meter.total - this.vivifiedAtWork));
    }
    this.vivifiedAtWork = state.meter.total;
  }
}
