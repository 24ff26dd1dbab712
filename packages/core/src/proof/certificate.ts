import type { Solution } from '../contracts/context.js';
import type { ClausePlaces, Multiple, ProofOutput } from '../contracts/proof-log.js';
import { messageOf, PincerError } from '../errors.js';
import { costOf, type Formula, isSatisfied } from '../formula/formula.js';
import { type Assignment, negate } from '../formula/literal.js';
import { MAX_INDEX, nameOf } from './proof-text.js';
import { ProofWriter } from './proof-writer.js';

type Bound = bigint | 'infeasible';

/** The board of the file's own formula. */
interface Root {
  readonly formula: Formula;
  readonly best: Solution | undefined;
}

/**
 * A run's proof, in the terms of the file: its logged solution, its best bound and its conclusion.
 * All that stages derive holds for each solution that costs less than the one logged last.
 */
export class Certificate {
  readonly writer: ProofWriter;
  readonly places: ClausePlaces;
  private bound: Bound = 0n;
  private reformulation: () => readonly Multiple[] = () => [];
  private cutoff: { readonly cost: bigint; readonly id: number } | undefined;
  private isLost = false;

  /** A proof that cannot be written is given up with a warning, and the run goes on. */
  constructor(
    private readonly root: Root,
    output: ProofOutput,
    warn: (message: string) => void,
  ) {
    this.places = output.places;
    const { constraintCount, soft } = this.places;
    if (constraintCount + soft.length > MAX_INDEX) {
      throw new PincerError('input', `A proof covers at most ${MAX_INDEX} clauses.`);
    }
    this.writer = new ProofWriter((bytes) => {
      try {
        if (!this.isLost) output.write(bytes);
      } catch (error) {
        this.isLost = true;
        warn(`The proof is lost: ${messageOf(error)}`);
      }
    }, constraintCount);
  }

  /** Nothing is left to certify. */
  get isComplete(): boolean {
    const lower = this.lowerBound;
    const { best } = this.root;
    return this.isLost || lower === 'infeasible' || (best !== undefined && lower >= best.cost);
  }

  certify(bound: Bound, reformulation: () => readonly Multiple[]): void {
    if (this.bound === 'infeasible' || (bound !== 'infeasible' && bound <= this.bound)) return;
    this.bound = bound;
    this.reformulation = reformulation;
  }

  /** A constraint which says that the cost is below this solution's. */
  improveOn(solution: Assignment): number {
    const cost = costOf(this.root.formula, solution);
    if (cost === undefined) throw new PincerError('usage', 'A cutoff needs a feasible solution.');
    if (!this.cutoff || cost < this.cutoff.cost) {
      this.cutoff = { cost, id: this.writer.soli(this.literalsOf(solution)) };
    }
    return this.cutoff.id;
  }

  /** Ends the proof, and returns its lower bound unless the proof was lost. */
  conclude(): Bound | undefined {
    const { writer, cutoff, lowerBound } = this;
    const { best } = this.root;
    const last = cutoff && best && cutoff.cost <= best.cost ? undefined : best;
    const conclusion = {
      lower: lowerBound === 'infeasible' ? undefined : lowerBound,
      reason: writer.pol(this.reformulation()),
      upper: (last ?? cutoff)?.cost,
      solution: last && this.literalsOf(last.assignment),
    };
    writer.conclude(conclusion, this.places.isDecision);
    return this.isLost ? undefined : lowerBound;
  }

  private get lowerBound(): Bound {
    const { bound, cutoff } = this;
    return cutoff && (bound === 'infeasible' || bound > cutoff.cost) ? cutoff.cost : bound;
  }

  private *literalsOf(solution: Assignment): Generator<number> {
    const { formula } = this.root;
    const { starts, hardCount, clauseCount } = formula;
    const signed = (literal: number, holds: boolean): number => (holds ? literal : negate(literal));
    for (let variable = 0; variable < solution.length; variable++) {
      yield signed(nameOf('input', variable + 1), solution[variable] === 1);
    }
    for (let clause = hardCount; clause < clauseCount; clause++) {
      if (starts[clause + 1] - starts[clause] === 1) continue;
      const selector = nameOf('selector', this.places.soft[clause - hardCount]);
      yield signed(selector, isSatisfied(formula, clause, solution));
    }
    for (const { place, isTautology } of this.places.dropped) {
      yield signed(nameOf('selector', place), isTautology);
    }
  }
}
