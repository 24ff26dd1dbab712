import {
  type Assignment,
  type Formula,
  literalOf,
  Meter,
  negate,
  occurrencesOf,
  overClauses,
  type Random,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';

const UNSET = 2;
const SATISFIED = -1;
const SOFT_SAMPLE = 8;

/**
 * Decimation by unit propagation: satisfies hard unit clauses first, then soft ones, then sets any
 * variable. It never backtracks (Cai, Luo and Zhang, "From decimation to local search and back").
 */
export class Decimation {
  private readonly values: Assignment;
  /** For each clause, how many of its literals are unset. Negative once it is satisfied. */
  private readonly unsetCounts: Int32Array;
  /** Hard unit clauses queue up from the start, and soft ones follow in no order. */
  private readonly units: Int32Array;
  private hardHead = 0;
  private hardEnd = 0;
  private softEnd = 0;
  /** The variables that have not been drawn yet are the first `undrawn` entries. */
  private readonly order: Int32Array;
  private undrawn = 0;
  private readonly meter = new Meter();

  constructor(
    private readonly formula: Formula,
    private readonly random: Random,
  ) {
    this.values = new Uint8Array(formula.variableCount);
    this.unsetCounts = new Int32Array(formula.clauseCount);
    this.units = new Int32Array(formula.clauseCount);
    this.order = new Int32Array(formula.variableCount);
  }

  /** A variable that no unit clause decides takes its value in `guide`. The result is reused. */
  *build(guide: Assignment): Task<Assignment> {
    const { formula, order } = this;
    this.values.fill(UNSET);
    for (let variable = 0; variable < order.length; variable++) order[variable] = variable;
    this.undrawn = order.length;
    this.hardHead = 0;
    this.hardEnd = 0;
    this.softEnd = formula.hardCount;
    yield* overClauses(formula, (from, to) => {
      for (let clause = from; clause < to; clause++) {
        this.unsetCounts[clause] = formula.starts[clause + 1] - formula.starts[clause];
        if (this.unsetCounts[clause] === 1) this.addUnit(clause);
      }
    });
    while (this.undrawn > 0) yield this.advance(guide);
    return this.values;
  }

  private advance(guide: Assignment): number {
    while (this.undrawn > 0 && !this.meter.add(0)) {
      this.meter.add(4);
      if (this.hardHead < this.hardEnd) this.satisfy(this.units[this.hardHead++]);
      else if (this.softEnd > this.formula.hardCount) this.satisfy(this.takeSoftUnit());
      else this.decide(guide);
    }
    return this.meter.take();
  }

  private addUnit(clause: number): void {
    if (clause < this.formula.hardCount) this.units[this.hardEnd++] = clause;
    else this.units[this.softEnd++] = clause;
  }

  /** The heaviest of a few that lie side by side, which spares cache misses. */
  private takeSoftUnit(): number {
    const { units, random } = this;
    const { hardCount, weights } = this.formula;
    let best = hardCount + random.below(this.softEnd - hardCount);
    const end = Math.min(this.softEnd, best + SOFT_SAMPLE);
    for (let place = best + 1; place < end; place++) {
      if (weights[units[place]] > weights[units[best]]) best = place;
    }
    const clause = units[best];
    units[best] = units[--this.softEnd];
    this.meter.add(SOFT_SAMPLE);
    return clause;
  }

  private satisfy(clause: number): void {
    if (this.unsetCounts[clause] !== 1) return;
    const { starts, literals } = this.formula;
    let i = starts[clause];
    while (this.values[variableOf(literals[i])] !== UNSET) i++;
    this.assign(literals[i]);
  }

  private decide(guide: Assignment): void {
    const place = this.random.below(this.undrawn);
    const variable = this.order[place];
    this.order[place] = this.order[--this.undrawn];
    if (this.values[variable] === UNSET) this.assign(literalOf(variable, guide[variable] === 0));
  }

  private assign(literal: number): void {
    const { unsetCounts } = this;
    const { starts, clauses } = occurrencesOf(this.formula);
    const opposite = negate(literal);
    this.values[variableOf(literal)] = satisfyingValue(literal);
    for (let i = starts[literal]; i < starts[literal + 1]; i++) unsetCounts[clauses[i]] = SATISFIED;
    for (let i = starts[opposite]; i < starts[opposite + 1]; i++) {
      if (--unsetCounts[clauses[i]] === 1) this.addUnit(clauses[i]);
    }
    this.meter.add(starts[literal + 1] - starts[literal] + starts[opposite + 1] - starts[opposite]);
  }
}
