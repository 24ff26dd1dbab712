import { literalOf, negate, type Task, variableOf } from '@pincer/core';
import { ClauseStore } from '../elimination/clause-store.js';
import { eliminateVariables } from '../elimination/eliminate.js';
import {
  BINARY_END,
  FIRST_CLAUSE,
  GARBAGE,
  HEADER,
  INFO,
  LEARNT,
  NO_CLAUSE,
  PROPAGATED,
  SIZE,
  START,
  STRIDE,
} from '../kernel/layout.js';
import { IntStack } from './arrays.js';
import { ELIMINATED, type EliminatedClauses, writeRecord } from './eliminated.js';
import { propagate } from './propagate.js';
import type { State } from './state.js';
import type { Watches } from './watches.js';

/** Beyond this many words of clauses and watches, a second copy costs too much memory. */
const LARGEST_FORMULA = 8_000_000;
/** A round may take this much work for each word. */
const WORK_PER_WORD = 300;
const LONGEST_RESOLVENT = 100;
/** The first round adds no clauses. Later ones allow 1, 2, 4 and up to this many for a variable. */
const MOST_GROWTH = 8;
/** After round k, k times this many intervals pass before the next. */
const LATER_INTERVALS = 20;

/**
 * Variable elimination as inprocessing. A round works on a copy of the irredundant clauses and puts
 * it in their place in one step, so a task that is dropped half way leaves the solver whole.
 */
export class Eliminator {
  private rounds = 0;
  private dueAtConflicts: number;
  private dueAtWork: number;

  constructor(
    private readonly state: State,
    private readonly watches: Watches,
    private readonly eliminated: EliminatedClauses,
  ) {
    this.dueAtConflicts = state.options.eliminateInterval;
    this.dueAtWork = state.options.eliminateDelay;
  }

  get isDue(): boolean {
    const { state } = this;
    if (state.conflicts < this.dueAtConflicts || state.meter.total < this.dueAtWork) return false;
    // A propagator reads any variable that it likes.
    return !state.external && !state.isUnsatisfiable && this.words <= LARGEST_FORMULA;
  }

  *run(): Task {
    const { state } = this;
    const { meter, options } = state;
    const before = meter.total;
    state.backtrack(0);
    if (propagate(state) !== NO_CLAUSE) state.markUnsatisfiable();
    if (state.isUnsatisfiable) return;
    state.traceUnits();
    const store = new ClauseStore(state.variableCount, meter, options.onLearn);
    yield* this.copyInto(store);
    yield* store.index();
    const records = new IntStack();
    const stopAt = meter.total + WORK_PER_WORD * this.words;
    const counts = yield* eliminateVariables(store, {
      frozen: state.frozen,
      growth: Math.min(MOST_GROWTH, Math.floor(2 ** (this.rounds - 1))),
      longestResolvent: LONGEST_RESOLVENT,
      onEliminate: (rare) => writeRecord(records, store, rare),
      isSpent: () => meter.total > stopAt,
    });
    if (counts.eliminated + counts.subsumed + counts.strengthened > 0) {
      this.eliminated.addAll(records);
      this.eliminateUnused(store);
      this.replaceClauses(store);
    }
    this.rounds++;
    this.dueAtConflicts =
      state.conflicts + options.eliminateInterval * LATER_INTERVALS * this.rounds;
    this.dueAtWork = meter.total + (meter.total - before) / options.eliminateEffort;
  }

  private get words(): number {
    return this.state.arenaEnd + this.watches.size;
  }

  /** Binary clauses do not say whether they were learnt, so all of them count as irredundant. */
  private *copyInto(store: ClauseStore): Task {
    const { state } = this;
    const { words, lists, pool, values, meter, variableCount } = state;
    const open = new IntStack();
    const pair = new Int32Array(2);
    let literal = 0;
    let clause = FIRST_CLAUSE;
    const copyBinaries = (): void => {
      const list = STRIDE * literal;
      pair[0] = literal++;
      if (values[pair[0]] !== 0) return;
      for (let i = lists[list + START]; i < lists[list + BINARY_END]; i++) {
        pair[1] = pool[i];
        if (pair[0] < pair[1] && values[pair[1]] === 0) store.load(pair, 0, 2);
      }
    };
    const copyLong = (): void => {
      const start = clause;
      clause = state.nextClause(clause);
      if ((words[start + INFO] & (LEARNT | GARBAGE)) !== 0) return;
      open.size = 0;
      for (let i = start; i < start + words[start + SIZE]; i++) {
        if (values[words[i]] > 0) return;
        if (values[words[i]] === 0) open.push(words[i]);
      }
      store.load(open.items, 0, open.size);
    };
    while (clause < state.arenaEnd) {
      while (clause < state.arenaEnd && !meter.add(4)) copyLong();
      yield meter.take();
    }
    while (literal < 2 * variableCount) {
      while (literal < 2 * variableCount && !meter.add(2)) copyBinaries();
      yield meter.take();
    }
  }

  /** A variable that is left in no clause would only cost a decision on the way to each model. */
  private eliminateUnused(store: ClauseStore): void {
    const { values, frozen, variableCount } = this.state;
    const records = new IntStack();
    for (let variable = 0; variable < variableCount; variable++) {
      const literal = literalOf(variable);
      if (values[literal] !== 0 || frozen[variable]) continue;
      if (store.tidy(literal) + store.tidy(negate(literal)) > 0) continue;
      writeRecord(records, store, literal);
    }
    this.eliminated.addAll(records);
  }

  private replaceClauses(store: ClauseStore): void {
    const { state, watches } = this;
    this.discardStaleLearnts();
    const { arenaEnd } = state;
    const learnts = state.words.slice(state.firstLearnt - HEADER, arenaEnd);
    state.clearArena();
    watches.clear();
    const { literals, starts, lengths } = store;
    for (let clause = 0; clause < store.count; clause++) {
      const first = literals[starts[clause]];
      if (lengths[clause] > 1) state.attach(literals, lengths[clause], 0, starts[clause]);
      if (lengths[clause] !== 1) continue;
      if (state.values[first] === 0) state.assign(first, NO_CLAUSE);
      else if (state.values[first] < 0) state.markUnsatisfiable();
    }
    for (let clause = HEADER; clause < learnts.length; clause += learnts[clause + SIZE] + HEADER) {
      const info = learnts[clause + INFO];
      if ((info & (LEARNT | GARBAGE)) !== LEARNT) continue;
      state.attach(learnts, learnts[clause + SIZE], info, clause);
    }
    watches.pack();
    // Going through the units again moves every watch off the literals that they make false.
    state.registers[PROPAGATED] = 0;
    for (let i = 0; i < state.trailSize; i++) state.reasons[variableOf(state.trail[i])] = NO_CLAUSE;
    state.meter.add(arenaEnd + 4 * this.words);
  }

  /** Those that hold an eliminated variable, or are true at level 0. */
  private discardStaleLearnts(): void {
    const { state } = this;
    const { words, values, levels, firstLearnt, arenaEnd } = state;
    for (let clause = firstLearnt; clause < arenaEnd; clause = state.nextClause(clause)) {
      if ((words[clause + INFO] & (LEARNT | GARBAGE)) !== LEARNT) continue;
      const end = clause + words[clause + SIZE];
      let i = clause;
      while (i < end && levels[variableOf(words[i])] !== ELIMINATED && values[words[i]] <= 0) i++;
      if (i < end) state.discard(clause);
    }
  }
}
