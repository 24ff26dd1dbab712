import { type Formula, Meter, type Random, type Task, variableOf } from '@pincer/core';

const FIRST_TEMPERATURE = 0.25;
/** Larger formulas get fewer sweeps, and none when too few are left to cool slowly. */
const MOST_LITERAL_TRIALS = 3_000_000;
const FEWEST_SWEEPS = 50;
const MOST_COUNTS = 4_000_000;

/** A partition, scored by Σ √(clauses that a part has of a variable). Lower is more concentrated. */
class Spread {
  readonly sizes: Int32Array;
  /** Entry variable·parts + part. */
  private readonly counts: Int32Array;
  /** rises[n] = √(n + 1) − √n. */
  private readonly rises: Float64Array;

  constructor(
    private readonly formula: Formula,
    readonly partOf: Int32Array,
    private readonly parts: number,
  ) {
    const { starts, literals, clauseCount } = formula;
    this.sizes = new Int32Array(parts);
    this.counts = new Int32Array(formula.variableCount * parts);
    this.rises = new Float64Array(clauseCount).map((_, n) => Math.sqrt(n + 1) - Math.sqrt(n));
    for (let clause = 0; clause < clauseCount; clause++) {
      this.sizes[partOf[clause]]++;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        this.counts[variableOf(literals[i]) * parts + partOf[clause]]++;
      }
    }
  }

  /** Returns the change of the score. */
  move(clause: number, to: number): number {
    const { counts, rises, parts } = this;
    const { starts, literals } = this.formula;
    const from = this.partOf[clause];
    let change = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const row = variableOf(literals[i]) * parts;
      change += rises[counts[row + to]++] - rises[--counts[row + from]];
    }
    this.partOf[clause] = to;
    this.sizes[from]--;
    this.sizes[to]++;
    return change;
  }

  /** Tries the clause in another part, in exchange for one of that part's if it is full. */
  attempt(clause: number, largest: number, temperature: number, random: Random): number {
    const { partOf, parts } = this;
    const from = partOf[clause];
    const to = (from + 1 + random.below(parts - 1)) % parts;
    let other = -1;
    if (this.sizes[to] >= largest) {
      do other = random.below(partOf.length);
      while (partOf[other] !== to);
    }
    const change = this.move(clause, to) + (other < 0 ? 0 : this.move(other, from));
    if (change <= 0 || random.float() < Math.exp(-change / temperature)) return change;
    this.move(clause, from);
    if (other >= 0) this.move(other, to);
    return 0;
  }
}

/**
 * Anneals a partition so that each variable's clauses gather in few parts. When nearly every
 * variable must be shared, the count of cut nets is flat and guides nothing. This score still
 * does, and a part that holds most of a variable's clauses gives a much stronger bound.
 */
export function* concentrate(
  formula: Formula,
  partOf: Int32Array,
  settings: { readonly parts: number; readonly largest: number; readonly sweeps: number },
  random: Random,
): Task<Int32Array> {
  const { parts, largest } = settings;
  const { starts, literals, clauseCount, variableCount } = formula;
  const affordable = Math.floor(MOST_LITERAL_TRIALS / literals.length);
  if (affordable < FEWEST_SWEEPS || variableCount * parts > MOST_COUNTS) return partOf;
  const meter = new Meter();
  const spread = new Spread(formula, partOf.slice(), parts);
  const sweeps = Math.min(settings.sweeps, affordable, clauseCount);
  let change = 0;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const temperature = FIRST_TEMPERATURE * (1 - (sweep + 1) / sweeps);
    for (let clause = 0; clause < clauseCount; clause++) {
      change += spread.attempt(clause, largest, temperature, random);
      if (meter.add(8 + parts + 3 * (starts[clause + 1] - starts[clause]))) yield meter.take();
    }
  }
  yield meter.take();
  return change < 0 ? spread.partOf : partOf;
}
