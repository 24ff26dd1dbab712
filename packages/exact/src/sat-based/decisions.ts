import {
  type Assignment,
  type Formula,
  isTrue,
  literalOf,
  type Meter,
  negate,
  overClauses,
  SLICE,
  type Task,
  variableOf,
} from '@pincer/core';
import type { ClauseIndex } from './clause-index.js';

/** A variable's state. Any other is the clause that implied it, or `byPartner` of a variable. */
const OPEN = -1;
const DECIDED = -2;
/** The count of a soft clause. No propagation brings it down to 1. */
const NEVER = 2 ** 30;
/** A decision stays one even when newer ones imply it, so all are made anew after this many moves. */
const MOVES_PER_REBUILD = 12;
/** A sort key is how far a strength falls short of 2^32, in these steps, and then its literal. */
const STEPS_PER_DOUBLING = 64;
const LITERAL_RANGE = 2 ** 31;

/**
 * The literals that propagate more than their negations do, the strongest first. In an encoding
 * these are its choices, such as "this lesson is at this hour".
 */
export function* strongLiterals(formula: Formula): Task<Int32Array> {
  const { variableCount, hardCount, starts, literals } = formula;
  const strengths = new Float32Array(2 * variableCount);
  yield* overClauses(formula, (from, to) => {
    for (let clause = from; clause < Math.min(to, hardCount); clause++) {
      const share = 1 / Math.max(1, starts[clause + 1] - starts[clause] - 1) ** 2;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        strengths[negate(literals[i])] += share;
      }
    }
  });
  const keys: number[] = [];
  for (let literal = 0; literal < strengths.length; literal++) {
    if (literal % SLICE === 0) yield Math.min(SLICE, strengths.length - literal);
    if (strengths[literal] <= strengths[negate(literal)]) continue;
    const steps = Math.floor(STEPS_PER_DOUBLING * Math.log2(strengths[literal]));
    keys.push((STEPS_PER_DOUBLING * 32 - steps) * LITERAL_RANGE + literal);
  }
  const sorted = new Float64Array(keys).sort();
  yield keys.length;
  return new Int32Array(sorted.map((key) => key % LITERAL_RANGE));
}

/** In the order of the variables, since an encoding mostly numbers a gate after its inputs. */
export function everyLiteral({ variableCount }: Formula): Int32Array {
  return new Int32Array(2 * variableCount).map((_, literal) => literal);
}

function byPartner(variable: number): number {
  return -3 - variable;
}

/**
 * The few literals of a solution from which unit propagation derives the others. Taking back one of
 * them frees every auxiliary variable that depends on it, and no variable that is still forced
 * (after Perron, Shaw and Furnon, "Propagation Guided Large Neighborhood Search").
 */
export class Decisions {
  private solution: Assignment = new Uint8Array(0);
  private movesLeft = 0;
  private readonly states: Int32Array;
  /**
   * Two numbers for each clause, on its literals that are true or open: their count, and their
   * exclusive or, which names the last one.
   */
  private readonly tallies: Int32Array;
  private readonly units: number[] = [];
  private readonly stack: Int32Array;
  /** The variables that are being taken back. */
  private readonly undone: Int32Array;
  private undoneCount = 0;

  /** Decisions are taken from `candidates`, in their order. */
  constructor(
    private readonly index: ClauseIndex,
    private readonly candidates: Int32Array,
    private readonly meter: Meter,
  ) {
    const { variableCount, clauseCount } = index.formula;
    this.states = new Int32Array(variableCount);
    this.stack = new Int32Array(variableCount);
    this.undone = new Int32Array(variableCount);
    this.tallies = new Int32Array(2 * clauseCount);
  }

  isDecision(variable: number): boolean {
    return this.states[variable] === DECIDED;
  }

  /** The variables of the decisions, in rising order. */
  list(): Int32Array {
    return this.select(DECIDED);
  }

  /**
   * Finds the decisions of a solution, which must not be written to afterwards. It keeps what the
   * last solution shares with it.
   */
  *moveTo(solution: Assignment): Task {
    const { candidates, meter } = this;
    if (solution !== this.solution) {
      if (this.movesLeft-- > 0) this.follow(solution);
      else yield* this.reset(solution);
    }
    for (let next = 0; next < candidates.length; ) {
      next = this.decideFrom(next);
      yield meter.take();
    }
  }

  /**
   * Takes back decisions, until the next `moveTo`, and returns the variables that the others leave
   * open. Its cost follows what it frees.
   */
  retract(retracted: Iterable<number>): Int32Array {
    for (const variable of retracted) this.reopen(variable);
    this.undo();
    this.rederive();
    return this.select(OPEN);
  }

  private select(state: number): Int32Array {
    const { states, stack } = this;
    let count = 0;
    for (let v = 0; v < states.length; v++) if (states[v] === state) stack[count++] = v;
    this.meter.add(states.length >> 2);
    return stack.slice(0, count);
  }

  private *reset(solution: Assignment): Task {
    const { formula } = this.index;
    this.solution = solution;
    this.movesLeft = MOVES_PER_REBUILD;
    this.states.fill(OPEN);
    this.units.length = 0;
    yield* overClauses(formula, (from, to) => this.tally(from, to));
    for (const clause of this.units) {
      this.propagate(variableOf(formula.literals[formula.starts[clause]]), clause);
    }
  }

  private tally(from: number, to: number): void {
    const { starts, literals, hardCount } = this.index.formula;
    const { tallies } = this;
    for (let clause = from; clause < to; clause++) {
      const count = clause < hardCount ? starts[clause + 1] - starts[clause] : NEVER;
      let mixed = 0;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) mixed ^= literals[i];
      tallies[2 * clause] = count;
      tallies[2 * clause + 1] = mixed;
      if (count === 1) this.units.push(clause);
    }
  }

  private follow(solution: Assignment): void {
    const { states, solution: previous } = this;
    for (let v = 0; v < solution.length; v++) {
      if (solution[v] !== previous[v] && states[v] !== OPEN) this.reopen(v);
    }
    this.meter.add(solution.length >> 2);
    this.undo();
    this.solution = solution;
    this.rederive();
  }

  private reopen(variable: number): void {
    this.states[variable] = OPEN;
    this.undone[this.undoneCount++] = variable;
  }

  /** Reopens all that the reopened variables implied. */
  private undo(): void {
    const { states, tallies, undone, solution } = this;
    const { starts, middles, entries } = this.index;
    let work = 0;
    for (let next = 0; next < this.undoneCount; next++) {
      const variable = undone[next];
      const falsified = literalOf(variable, solution[variable] === 1);
      const middle = middles[falsified];
      const end = starts[falsified + 1];
      for (let i = starts[falsified]; i < middle; i++) {
        const partner = variableOf(entries[i]);
        if (states[partner] === byPartner(variable)) this.reopen(partner);
      }
      for (let i = middle; i < end; i++) {
        const clause = entries[i];
        const last = variableOf(tallies[2 * clause + 1]);
        if (tallies[2 * clause]++ === 1 && states[last] === clause) this.reopen(last);
        tallies[2 * clause + 1] ^= falsified;
      }
      work += 6 + end - starts[falsified];
    }
    this.meter.add(work >> 1);
  }

  /** Derives again each reopened variable that has another reason. */
  private rederive(): void {
    const { states, undone } = this;
    for (let next = 0; next < this.undoneCount; next++) {
      const variable = undone[next];
      const reason = states[variable] === OPEN ? this.findReason(variable) : OPEN;
      if (reason !== OPEN) this.propagate(variable, reason);
    }
    this.undoneCount = 0;
  }

  private findReason(variable: number): number {
    const { states, tallies, solution } = this;
    const { starts, middles, entries } = this.index;
    const literal = literalOf(variable, solution[variable] === 0);
    const middle = middles[literal];
    const end = starts[literal + 1];
    this.meter.add(3 + ((end - starts[literal]) >> 1));
    for (let i = starts[literal]; i < middle; i++) {
      const partner = variableOf(entries[i]);
      if (!isTrue(solution, entries[i]) && states[partner] !== OPEN) return byPartner(partner);
    }
    for (let i = middle; i < end; i++) if (tallies[2 * entries[i]] === 1) return entries[i];
    return OPEN;
  }

  /** Works for a slice, and returns the next candidate's index. */
  private decideFrom(first: number): number {
    const { candidates, states, solution, meter } = this;
    let next = first;
    while (next < candidates.length) {
      const candidate = candidates[next++];
      if (states[variableOf(candidate)] !== OPEN || !isTrue(solution, candidate)) continue;
      this.propagate(variableOf(candidate), DECIDED);
      if (meter.add(0)) break;
    }
    meter.add((next - first) >> 2);
    return next;
  }

  private propagate(first: number, reason: number): void {
    const { states, tallies, stack, solution } = this;
    if (states[first] !== OPEN) return;
    const { starts, middles, entries } = this.index;
    let work = 0;
    states[first] = reason;
    stack[0] = first;
    for (let size = 1; size > 0; ) {
      const variable = stack[--size];
      const falsified = literalOf(variable, solution[variable] === 1);
      const middle = middles[falsified];
      const end = starts[falsified + 1];
      for (let i = starts[falsified]; i < middle; i++) {
        const implied = variableOf(entries[i]);
        if (states[implied] !== OPEN) continue;
        states[implied] = byPartner(variable);
        stack[size++] = implied;
      }
      for (let i = middle; i < end; i++) {
        const clause = entries[i];
        tallies[2 * clause + 1] ^= falsified;
        if (--tallies[2 * clause] > 1) continue;
        const implied = variableOf(tallies[2 * clause + 1]);
        if (states[implied] !== OPEN) continue;
        states[implied] = clause;
        stack[size++] = implied;
      }
      work += 6 + end - starts[falsified];
    }
    this.meter.add(work >> 1);
  }
}
