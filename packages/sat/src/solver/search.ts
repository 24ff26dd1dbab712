import { variableOf } from '@pincer/core';
import { Analyzer } from './analyze.js';
import { HEAT_PER_USE, learntInfo } from './arena.js';
import { IntStack } from './arrays.js';
import { blameLevels, decisionAt, suspect } from './blame.js';
import { Pace, type SearchMode } from './pace.js';
import { Polarity } from './polarity.js';
import { propagate } from './propagate.js';
import { Reducer } from './reduce.js';
import { NO_CLAUSE, type State } from './state.js';
import { Vivifier } from './vivify.js';

/** `unknown` means that a limit came first. */
export type Answer = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** Vivification gets this much work for each unit of search. */
const VIVIFY_SHARE = 0.1;
/** A backjump may undo this many of the literals that the assumptions imply. */
const ASSUMED_UNDO_LIMIT = 200;

/** A long chain of implications is broken off this often, so that the task can yield. */
const PROPAGATION_STEPS = 10_000;

/** The CDCL loop. */
export class Search {
  readonly assumptions = new IntStack();
  readonly polarity: Polarity;
  /** The assumptions to blame for the last `unsatisfiable`, in the order they were given. */
  core: number[] = [];
  readonly pace: Pace;
  private readonly analyzer: Analyzer;
  private readonly reducer: Reducer;
  private readonly vivifier: Vivifier;
  private readonly suspects = new IntStack();
  private vivifiedAtWork = 0;

  constructor(
    private readonly state: State,
    mode: SearchMode,
  ) {
    this.polarity = new Polarity(state);
    this.pace = new Pace(state, mode);
    this.analyzer = new Analyzer(state);
    this.reducer = new Reducer(state);
    this.vivifier = new Vivifier(state);
  }

  begin(): void {
    this.pace.noteCall();
    this.polarity.forgetTarget();
  }

  /** Searches until there is an answer, or the state's work or conflicts reach these counts. */
  run(stopAtWork: number, stopAtConflicts: number): Answer {
    const { state, assumptions, vivifier, pace } = this;
    while (!state.isRefuted) {
      if (vivifier.isActive) {
        if (state.work >= stopAtWork) return 'unknown';
        vivifier.step();
        continue;
      }
      const conflict = propagate(state, PROPAGATION_STEPS);
      if (conflict !== NO_CLAUSE) {
        this.learn(conflict);
        // One conflict can lead straight to the next, many thousands of times.
        if (state.work >= stopAtWork && !state.isRefuted) return 'unknown';
      } else if (state.work >= stopAtWork) {
        return 'unknown';
      } else if (state.propagated < state.trailSize) {
        state.work++;
      } else if (state.nextAssumption < assumptions.size) {
        if (!this.assumeNext()) return 'unsatisfiable';
      } else if (state.trailSize === state.variableCount) {
        this.polarity.postponeReset();
        return 'satisfiable';
      } else if (state.conflicts >= stopAtConflicts) {
        return 'unknown';
      } else if (state.conflicts >= this.reducer.dueAt) {
        this.tidy();
      } else if (pace.isRestartDue()) {
        this.restart();
      } else {
        state.decide(this.polarity.choose(this.nextVariable()));
        state.work += state.isStable ? 6 : 2;
      }
    }
    this.core = [];
    return 'unsatisfiable';
  }

  /** What propagation derives from one literal at level 0. */
  probe(literal: number): Int32Array | undefined {
    const { state } = this;
    state.backtrack(0);
    if (propagate(state) !== NO_CLAUSE) state.isRefuted = true;
    if (state.isRefuted || state.values[literal] < 0) return undefined;
    const start = state.trailSize + 1;
    if (state.values[literal] === 0) state.decide(literal);
    const conflict = propagate(state);
    const implied = state.trail.slice(start, state.trailSize);
    state.backtrack(0, false);
    state.work += 20;
    return conflict === NO_CLAUSE ? implied : undefined;
  }

  private nextVariable(): number {
    const { heap, queue, values, isStable } = this.state;
    return isStable ? heap.peek(values) : queue.peek(values);
  }

  /** Decides the next open assumption. Returns false, and sets the core, on meeting a false one. */
  private assumeNext(): boolean {
    const { state, suspects } = this;
    const { items, size } = this.assumptions;
    let index = state.nextAssumption;
    while (index < size && state.values[items[index]] > 0) index++;
    state.work += 2 + ((index - state.nextAssumption) >> 2);
    state.nextAssumption = index;
    if (index === size) return true;
    const literal = items[index];
    if (state.values[literal] === 0) {
      state.assumedAt.push(state.nextAssumption++);
      state.decide(literal);
      return true;
    }
    suspects.size = 0;
    suspect(state, literal, suspects);
    blameLevels(state, suspects);
    const levels = suspects.items.subarray(0, suspects.size).sort();
    this.core = [];
    for (let i = 0; i < levels.length; i++) this.core.push(decisionAt(state, levels[i]));
    this.core.push(literal);
    return false;
  }

  private learn(conflict: number): void {
    const { state, analyzer } = this;
    state.conflicts++;
    if (state.level === 0) {
      state.isRefuted = true;
      return;
    }
    if (state.isStable) this.polarity.updateTarget();
    analyzer.analyze(conflict);
    const { items, size } = analyzer.learnt;
    this.pace.noteGlue(analyzer.glue);
    state.backtrack(size === 1 ? 0 : this.landingLevel(analyzer.jumpLevel));
    const info = learntInfo(0, analyzer.glue, HEAT_PER_USE);
    const reason = size === 1 ? NO_CLAUSE : state.attach(items, size, info);
    state.assign(items[0], reason);
  }

  /**
   * A long jump into the assumptions would only have them all decided again, so it stops short. The
   * learnt literal then gets a higher level than it needs. That can cost a propagation later, but
   * never a conflict, since the clause still watches that literal.
   */
  private landingLevel(jumpLevel: number): number {
    const { levelStarts, assumedAt, level } = this.state;
    const nearLevel = Math.min(assumedAt.size, level - 1);
    const undone = levelStarts.items[nearLevel] - levelStarts.items[jumpLevel];
    return undone > ASSUMED_UNDO_LIMIT ? nearLevel : jumpLevel;
  }

  /** Keeps the assumptions, and the decisions that would only be made again. */
  private restart(): void {
    const { state } = this;
    const order = state.isStable ? state.heap : state.queue;
    const next = this.nextVariable();
    let level = state.assumedAt.size;
    while (level < state.level && order.precedes(variableOf(decisionAt(state, level + 1)), next)) {
      level++;
    }
    state.backtrack(level);
    this.pace.noteRestart();
  }

  private tidy(): void {
    const { state } = this;
    this.reducer.reduce();
    if (this.pace.switchModeIfDue()) {
      state.backtrack(state.assumedAt.size);
      this.polarity.forgetTarget();
    }
    if (this.pace.mode !== 'stable') this.polarity.resetIfDue();
    this.vivifier.begin(VIVIFY_SHARE * (state.work - this.vivifiedAtWork));
    this.vivifiedAtWork = state.work;
  }
}
