import { negate, resized, variableOf } from '@pincer/core';
import { SIZE } from './arena.js';
import { IntStack } from './arrays.js';
import { LAZY_REASON } from './reasons.js';
import { binaryReason, NO_CLAUSE, type State } from './state.js';

/** The variable's literal is in the clause, or follows from those that are. */
export const REMOVABLE = 1;
const POISON = 2;
const MAX_DEPTH = 100;
/** Shrinking passes over a level's part of the trail, if that is this short for each literal. */
const TRAIL_PER_LITERAL = 100;
const NONE = -1;

/** Shortens a learnt clause whose variables are marked `REMOVABLE`. Its first literal stays. */
export class Minimizer {
  private readonly explored = new IntStack();
  /** The levels of the clause, and by level how many of its literals lie there. */
  private readonly usedLevels = new IntStack();
  private counts: Int32Array = new Int32Array(16);
  /** By variable: it is among the literals of one level that shrinking is resolving. */
  private isOpen: Uint8Array = new Uint8Array(0);
  private readonly opened = new IntStack();
  private explainUntil = 0;

  constructor(private readonly state: State) {}

  /** A propagator is asked for explanations only until the work reaches `explainUntil`. */
  run(learnt: IntStack, explainUntil: number): void {
    const { state, explored, usedLevels } = this;
    const { levels, marks } = state;
    this.explainUntil = explainUntil;
    if (state.level >= this.counts.length) this.counts = resized(this.counts, 2 * state.level);
    if (this.isOpen.length < levels.length) this.isOpen = new Uint8Array(levels.length);
    for (let i = 1; i < learnt.size; i++) {
      const level = levels[variableOf(learnt.items[i])];
      if (this.counts[level]++ === 0) usedLevels.push(level);
    }
    this.minimize(learnt);
    if (!state.external) this.shrink(learnt);
    for (let i = 0; i < usedLevels.size; i++) this.counts[usedLevels.items[i]] = 0;
    for (let i = 0; i < explored.size; i++) marks[explored.items[i]] = 0;
    state.meter.add(4 * explored.size);
    usedLevels.size = 0;
    explored.size = 0;
  }

  /** Recursive clause minimisation: Sörensson and Biere, "Minimizing Learned Clauses". */
  private minimize(learnt: IntStack): void {
    const { items, size } = learnt;
    const { levels } = this.state;
    let kept = 1;
    for (let i = 1; i < size; i++) {
      const variable = variableOf(items[i]);
      // A literal that is alone on its level follows from the decision there, and from no others.
      if (this.counts[levels[variable]] > 1 && this.isRedundant(variable, 0)) {
        this.counts[levels[variable]]--;
      } else {
        items[kept++] = items[i];
      }
    }
    learnt.size = kept;
  }

  private isRedundant(variable: number, depth: number): boolean {
    const { marks, levels, reasons, meter } = this.state;
    if (reasons[variable] === NO_CLAUSE || depth > MAX_DEPTH) return false;
    if (reasons[variable] === LAZY_REASON && meter.total > this.explainUntil) return false;
    const reason = this.state.reason.of(variable);
    const { words } = this.state.arena;
    const isBinary = reason < 0;
    const end = isBinary ? reason + 2 : reason + words[reason + SIZE];
    for (let i = reason + 1; i < end; i++) {
      const cause = variableOf(isBinary ? binaryReason(reason) : words[i]);
      if (marks[cause] === REMOVABLE || levels[cause] === 0) continue;
      if (!this.explore(cause, depth + 1)) return false;
    }
    return true;
  }

  /** Whether a variable that is not marked `REMOVABLE` turns out to be. */
  private explore(variable: number, depth: number): boolean {
    const { marks, levels } = this.state;
    // A level that is not in the clause leads back to a decision that is not in it either.
    if (marks[variable] !== 0 || this.counts[levels[variable]] === 0) return false;
    const isImplied = this.isRedundant(variable, depth);
    marks[variable] = isImplied ? REMOVABLE : POISON;
    this.explored.push(variable);
    return isImplied;
  }

  /**
   * Replaces the literals of each level by their own UIP, where that brings in nothing from lower
   * levels: Fleury and Biere, "Efficient All-UIP Learned Clause Minimization".
   */
  private shrink(learnt: IntStack): void {
    const { isOpen, opened, usedLevels, counts } = this;
    const { levels } = this.state;
    const { size } = learnt;
    for (let i = 1; i < size; i++) this.open(variableOf(learnt.items[i]));
    let shrunk = 0;
    for (let i = 0; i < usedLevels.size; i++) {
      const level = usedLevels.items[i];
      const uip = counts[level] > 1 ? this.findLevelUip(level) : NONE;
      if (uip === NONE) continue;
      counts[level] = NONE;
      learnt.push(negate(uip));
      shrunk++;
    }
    for (let i = 0; i < opened.size; i++) isOpen[opened.items[i]] = 0;
    opened.size = 0;
    if (shrunk === 0) return;
    const { items } = learnt;
    let kept = 1;
    for (let i = 1; i < learnt.size; i++) {
      if (i >= size || counts[levels[variableOf(items[i])]] !== NONE) items[kept++] = items[i];
    }
    learnt.size = kept;
  }

  private open(variable: number): void {
    this.isOpen[variable] = 1;
    this.opened.push(variable);
  }

  private findLevelUip(level: number): number {
    const { isOpen } = this;
    const { trail, levels, marks, reasons, levelStarts, meter } = this.state;
    const { words } = this.state.arena;
    const levelEnd = levelStarts.items[level];
    let open = this.counts[level];
    if (levelEnd - levelStarts.items[level - 1] > TRAIL_PER_LITERAL * open) return NONE;
    let position = levelEnd;
    for (;;) {
      do position--;
      while (isOpen[variableOf(trail[position])] === 0);
      if (--open === 0) break;
      const reason = reasons[variableOf(trail[position])];
      const isBinary = reason < 0;
      const end = isBinary ? reason + 2 : reason + words[reason + SIZE];
      meter.add(4 + end - reason);
      for (let i = reason + 1; i < end; i++) {
        const cause = variableOf(isBinary ? binaryReason(reason) : words[i]);
        if (levels[cause] !== level) {
          if (levels[cause] === 0 || marks[cause] === REMOVABLE || this.explore(cause, 1)) continue;
          return NONE;
        }
        if (isOpen[cause] !== 0) continue;
        this.open(cause);
        open++;
      }
    }
    return trail[position];
  }
}
