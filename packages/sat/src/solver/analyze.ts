import { negate, resized, variableOf } from '@pincer/core';
import { decisionAt } from './analyze-final.js';
import {
  ACTIVITY_BUMP,
  activityOf,
  glueOf,
  INFO,
  LEARNT,
  learntInfo,
  SIZE,
  TIER1_GLUE,
} from './arena.js';
import { IntStack } from './arrays.js';
import { Minimizer, REMOVABLE } from './minimize.js';
import { binaryReason, type State } from './state.js';

/** Minimisation may spend on explanations what the analysis did, and this much more. */
const MINIMIZE_EXPLAIN_WORK = 1000;
const LAST_STAMP = 2 ** 30 - 1;

/** Conflict analysis: learns the clause of the first UIP (unique implication point). */
export class Analyzer {
  /** The asserting literal comes first, and then one from the next highest level. */
  readonly learnt = new IntStack();
  glue = 0;
  /** The level at which the clause becomes unit, and so where a backjump goes. */
  jumpLevel = 0;
  private readonly involved = new IntStack();
  private readonly minimizer: Minimizer;
  /** A level holds `stamp` when it is in the clause that was measured last. */
  private levelStamps: Int32Array = new Int32Array(16);
  private stamp = 0;

  constructor(private readonly state: State) {
    this.minimizer = new Minimizer(state);
  }

  analyze(conflict: number): void {
    const { state, learnt, involved } = this;
    if (state.level >= this.levelStamps.length) {
      this.levelStamps = resized(this.levelStamps, 2 * state.level);
    }
    const before = state.meter.total;
    if (!this.resolve(conflict)) this.learnDecisions();
    this.minimizer.run(learnt, 2 * state.meter.total - before + MINIMIZE_EXPLAIN_WORK);
    this.glue = this.computeGlue(learnt.items, 1, learnt.size);
    this.findJumpLevel();
    const { marks } = state;
    for (let i = 0; i < involved.size; i++) marks[involved.items[i]] = 0;
    state.order.bumpAll(involved);
    state.meter.add(30 + 8 * involved.size);
    involved.size = 0;
  }

  /** Returns false if it gives up, since explanations take too long. */
  private resolve(conflict: number): boolean {
    const { state, learnt, involved } = this;
    const { marks, levels, trail, level } = state;
    const { workLimit } = state.reason;
    let position = state.trailSize;
    let reason = conflict;
    let skipped = 0;
    let open = 0;
    learnt.size = 1;
    for (;;) {
      const { words } = state.arena;
      const isBinary = reason < 0;
      const end = isBinary ? reason + 2 : reason + words[reason + SIZE];
      if (!isBinary && (words[reason + INFO] & LEARNT) !== 0) this.bumpClause(reason, end);
      for (let i = reason + skipped; i < end; i++) {
        const literal = isBinary ? binaryReason(reason) : words[i];
        const variable = variableOf(literal);
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        marks[variable] = REMOVABLE;
        involved.push(variable);
        if (levels[variable] === level) open++;
        else learnt.push(literal);
      }
      do position--;
      while (marks[variableOf(trail[position])] === 0);
      if (--open === 0) break;
      if (state.meter.total > workLimit) return false;
      reason = state.reason.of(variableOf(trail[position]));
      skipped = 1;
    }
    learnt.items[0] = negate(trail[position]);
    return true;
  }

  private learnDecisions(): void {
    const { state, learnt } = this;
    learnt.size = 0;
    for (let level = state.level; level > 0; level--) learnt.push(negate(decisionAt(state, level)));
  }

  private bumpClause(clause: number, end: number): void {
    const { words } = this.state.arena;
    const info = words[clause + INFO];
    if (glueOf(info) <= TIER1_GLUE) return;
    const glue = Math.min(glueOf(info), this.computeGlue(words, clause, end));
    words[clause + INFO] = learntInfo(info, glue, activityOf(info) + ACTIVITY_BUMP);
    this.state.meter.add((end - clause) >> 1);
  }

  /**
   * The LBD of Audemard and Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers". Levels
   * of assumptions count only by their logarithm: they stay put while the search moves.
   */
  private computeGlue(literals: Int32Array, start: number, end: number): number {
    const { levelStamps } = this;
    const { levels } = this.state;
    const assumedLevels = this.state.assumedAt.size;
    if (this.stamp === LAST_STAMP) {
      levelStamps.fill(0);
      this.stamp = 0;
    }
    const stamp = ++this.stamp;
    let glue = 0;
    let assumed = 0;
    for (let i = start; i < end; i++) {
      const level = levels[variableOf(literals[i])];
      if (levelStamps[level] === stamp) continue;
      levelStamps[level] = stamp;
      if (level > assumedLevels) glue++;
      else if (level > 0) assumed++;
    }
    return glue + 32 - Math.clz32(assumed);
  }

  private findJumpLevel(): void {
    const { items, size } = this.learnt;
    const { levels } = this.state;
    this.jumpLevel = 0;
    for (let i = 1; i < size; i++) {
      const literal = items[i];
      if (levels[variableOf(literal)] <= this.jumpLevel) continue;
      this.jumpLevel = levels[variableOf(literal)];
      items[i] = items[1];
      items[1] = literal;
    }
  }
}
