import {
  type Assignment,
  type Formula,
  isTrue,
  literalOf,
  type Meter,
  negate,
  type Occurrences,
  occurrencesOf,
  overClauses,
  type Random,
  SLICE,
  type Task,
  variableOf,
} from '@pincer/core';

const NONE = -1;
/** The count of a clause that implies nothing. No propagation brings it down to 0. */
const NEVER = 2 ** 30;
/** A longer clause is followed through this many of its literals. */
const BRANCHING = 3;
/** Some gains trade several false clauses for one, so a search may start from this many at once. */
const MOST_SEEDS_TOGETHER = 6;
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

/**
 * The few literals of a solution from which unit propagation derives the others. Taking back one of
 * them frees every auxiliary variable that depends on it, and no variable that is still forced
 * (after Perron, Shaw and Furnon, "Propagation Guided Large Neighborhood Search").
 */
export class Decisions {
  /** The variables of the decisions, in rising order. */
  variables: Int32Array = new Int32Array(0);
  private solution: Assignment | undefined;
  private readonly isDecision: Uint8Array;
  private readonly isImplied: Uint8Array;
  /** For a clause with exactly one true literal, its variable. Only such a clause can propagate. */
  private readonly critical: Int32Array;
  /** How many literals must be false before a clause propagates, and how many of them are open. */
  private readonly falseCounts: Int32Array;
  private readonly openCounts: Int32Array;
  private readonly units: number[] = [];
  private readonly stack: Int32Array;
  private readonly occurrences: Occurrences;
  /** By variable: the clause that implied it, or `NONE` for a decision. */
  private readonly reasons: Int32Array;

  /** Decisions are taken from `candidates`, in their order. */
  constructor(
    private readonly formula: Formula,
    private readonly candidates: Int32Array,
    private readonly meter: Meter,
  ) {
    const { variableCount, clauseCount } = formula;
    this.isDecision = new Uint8Array(variableCount);
    this.isImplied = new Uint8Array(variableCount);
    this.stack = new Int32Array(variableCount);
    this.reasons = new Int32Array(variableCount);
    this.occurrences = occurrencesOf(formula);
    this.critical = new Int32Array(clauseCount);
    this.falseCounts = new Int32Array(clauseCount);
    this.openCounts = new Int32Array(clauseCount);
  }

  /** Finds the decisions of a solution, which must not be written to afterwards. */
  *moveTo(solution: Assignment): Task {
    const { formula, candidates, isDecision, meter } = this;
    const previous = this.solution;
    if (solution === previous) return;
    this.solution = solution;
    if (previous) yield* this.tallyChanges(previous, solution);
    else yield* overClauses(formula, (from, to) => this.tallyFirst(from, to, solution));
    this.backtrack();
    isDecision.fill(0);
    for (let next = 0; next < candidates.length; ) {
      next = this.decideFrom(next, solution);
      yield meter.take();
    }
    this.variables = this.listDecisions();
  }

  /**
   * Up to `count` decisions that stand in the way of satisfying the seed clauses. It follows, breadth
   * first, the clauses that a flip would break to the flips that would mend them.
   */
  near(seeds: readonly number[], count: number, random: Random): Set<number> {
    const { formula, critical, isDecision, meter, occurrences } = this;
    const { starts, literals } = formula;
    const chosen = new Set<number>();
    const isQueued = new Uint8Array(formula.variableCount);
    const queue: number[] = [];
    const mend = (clause: number): void => {
      const length = starts[clause + 1] - starts[clause];
      const offset = length > BRANCHING ? random.below(length) : 0;
      for (let i = 0; i < Math.min(length, BRANCHING); i++) {
        const variable = variableOf(literals[starts[clause] + ((offset + i) % length)]);
        if (isQueued[variable] === 1) continue;
        isQueued[variable] = 1;
        queue.push(variable);
        if (isDecision[variable] === 1 && chosen.size < count) chosen.add(variable);
      }
      meter.add(4);
    };
    let head = 0;
    const together = random.below(2) === 0 ? 1 : 1 + random.below(MOST_SEEDS_TOGETHER);
    for (const [place, seed] of seeds.entries()) {
      mend(seed);
      if (place + 1 < Math.min(together, seeds.length)) continue;
      while (head < queue.length && chosen.size < count) {
        const variable = queue[head++];
        const first = occurrences.starts[literalOf(variable)];
        const end = occurrences.starts[literalOf(variable + 1)];
        for (let i = first; i < end; i++) {
          if (critical[occurrences.clauses[i]] === variable) mend(occurrences.clauses[i]);
        }
        meter.add(4 + ((end - first) >> 1));
      }
    }
    return chosen;
  }

  /**
   * The variables that the other decisions leave open. It takes back all that the retracted ones
   * implied, and then derives again what has another reason, so its cost follows what it frees.
   */
  retract(retracted: ReadonlySet<number>): number[] {
    const { isImplied, openCounts, critical, occurrences } = this;
    const { starts, clauses } = occurrences;
    const undone = this.undo(retracted);
    for (const variable of undone) {
      const literal = this.trueLiteralOf(variable);
      for (let i = starts[literal]; i < starts[literal + 1] && isImplied[variable] === 0; i++) {
        if (openCounts[clauses[i]] === 0 && critical[clauses[i]] === variable) {
          this.propagate(variable, clauses[i]);
        }
      }
    }
    const open = undone.filter((variable) => isImplied[variable] === 0);
    this.redo(retracted);
    for (let v = isImplied.indexOf(0); v >= 0; v = isImplied.indexOf(0, v + 1)) open.push(v);
    this.meter.add(10 * open.length + (isImplied.length >> 4));
    return open.sort((one, other) => one - other);
  }

  private undo(retracted: ReadonlySet<number>): number[] {
    const { isImplied, openCounts, critical, reasons } = this;
    const { starts, clauses } = this.occurrences;
    const undone = [...retracted];
    for (const variable of undone) isImplied[variable] = 0;
    for (let next = 0; next < undone.length; next++) {
      const falsified = negate(this.trueLiteralOf(undone[next]));
      for (let i = starts[falsified]; i < starts[falsified + 1]; i++) {
        const clause = clauses[i];
        if (openCounts[clause]++ > 0) continue;
        const implied = critical[clause];
        if (isImplied[implied] === 0 || reasons[implied] !== clause) continue;
        isImplied[implied] = 0;
        undone.push(implied);
      }
      this.meter.add(4 + starts[falsified + 1] - starts[falsified]);
    }
    return undone;
  }

  private redo(retracted: ReadonlySet<number>): void {
    for (const variable of retracted) {
      this.propagate(variable, NONE);
      this.reasons[variable] = NONE;
    }
  }

  private trueLiteralOf(variable: number): number {
    return literalOf(variable, (this.solution as Assignment)[variable] === 0);
  }

  /** Works for a slice, and returns the next candidate's index. */
  private decideFrom(first: number, solution: Assignment): number {
    const { candidates, isDecision, isImplied, meter } = this;
    for (let i = first; i < candidates.length; i++) {
      const variable = variableOf(candidates[i]);
      if (isImplied[variable] === 1 || !isTrue(solution, candidates[i])) continue;
      isDecision[variable] = 1;
      this.propagate(variable, NONE);
      if (meter.add(4)) return i + 1;
    }
    return candidates.length;
  }

  private listDecisions(): Int32Array {
    const { isDecision, stack } = this;
    let count = 0;
    for (let v = 0; v < isDecision.length; v++) if (isDecision[v] === 1) stack[count++] = v;
    return stack.slice(0, count);
  }

  private tallyFirst(from: number, to: number, solution: Assignment): void {
    for (let clause = from; clause < to; clause++) {
      this.tally(clause, solution);
      if (this.falseCounts[clause] === 0) this.units.push(clause);
    }
  }

  private *tallyChanges(previous: Assignment, solution: Assignment): Task {
    const { openCounts, meter } = this;
    const { starts, clauses } = this.occurrences;
    for (let variable = 0; variable < solution.length; variable++) {
      if (solution[variable] === previous[variable]) continue;
      for (let i = starts[literalOf(variable)]; i < starts[literalOf(variable + 1)]; i++) {
        // The counts are set anew before their next use, so they can mark the clauses that are done.
        if (openCounts[clauses[i]] === NONE) continue;
        openCounts[clauses[i]] = NONE;
        meter.add(this.tally(clauses[i], solution));
      }
      if (meter.add(1)) yield meter.take();
    }
  }

  /** Returns the clause's length. */
  private tally(clause: number, solution: Assignment): number {
    const { starts, literals, hardCount } = this.formula;
    const length = starts[clause + 1] - starts[clause];
    let trueCount = 0;
    let last = NONE;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (!isTrue(solution, literals[i])) continue;
      trueCount++;
      last = variableOf(literals[i]);
    }
    this.critical[clause] = trueCount === 1 ? last : NONE;
    this.falseCounts[clause] = trueCount === 1 && clause < hardCount ? length - 1 : NEVER;
    return length;
  }

  private backtrack(): void {
    this.isImplied.fill(0);
    this.openCounts.set(this.falseCounts);
    for (const clause of this.units) this.propagate(this.critical[clause], clause);
    this.meter.add((this.openCounts.length + this.isImplied.length) >> 3);
  }

  private propagate(first: number, reason: number): void {
    const { isImplied, openCounts, critical, reasons, stack } = this;
    if (isImplied[first] === 1) return;
    const solution = this.solution as Assignment;
    const { starts, clauses } = this.occurrences;
    let work = 0;
    isImplied[first] = 1;
    reasons[first] = reason;
    stack[0] = first;
    for (let size = 1; size > 0; ) {
      const variable = stack[--size];
      const falsified = literalOf(variable, solution[variable] === 1);
      const end = starts[falsified + 1];
      work += 2 + end - starts[falsified];
      for (let i = starts[falsified]; i < end; i++) {
        const clause = clauses[i];
        if (--openCounts[clause] > 0) continue;
        const implied = critical[clause];
        if (isImplied[implied] === 1) continue;
        isImplied[implied] = 1;
        reasons[implied] = clause;
        stack[size++] = implied;
      }
    }
    this.meter.add(work >> 1);
  }
}
