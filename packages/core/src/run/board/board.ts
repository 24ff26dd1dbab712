import type { Solution } from '../../contracts/context.js';
import { PincerError } from '../../errors.js';
import { costOf, type Formula, sizeOf } from '../../formula/formula.js';
import type { Assignment } from '../../formula/literal.js';
import type { FormulaProof } from '../../proof/formula-proof.js';
import type { LemmaLog } from './lemma-log.js';

export type BoardListener = (change: 'solution' | 'bound') => void;

interface Claim {
  readonly assignment: Assignment;
  cost: number;
  isPending: boolean;
}

/** Checking claims takes about this part of the work, after a first free allowance. */
const CHECKING_SHARE = 0.05;
const FREE_CHECKING_WORK = 1_000_000;
/** How far a claim summed in doubles may be from the truth, when weights are huge. */
const CLAIM_TOLERANCE = 1e-9;

/** The best solution and the best bound for one formula. It trusts no offer. */
export class Board {
  best: Solution | undefined;
  lowerBound: bigint;
  provedBy: string | undefined;
  infeasible: boolean;
  /** The lower bound has met the best cost, or there is no solution. */
  isSolved: boolean;
  /** Set when the run writes a proof, and stages on this formula can add to it. */
  proof: FormulaProof | undefined;
  /** Set when the formula is searched on several threads. */
  lemmas: LemmaLog | undefined;
  /** One claim for each plugin, so that a false one cannot displace another plugin's. */
  private readonly claims = new Map<string, Claim>();
  private readonly listeners = new Set<BoardListener>();
  private readonly firstWork: number;
  private checkingWork = 0;
  private hasPendingClaims = false;

  constructor(
    readonly formula: Formula,
    private readonly meter: { readonly work: number },
  ) {
    this.lowerBound = formula.constant;
    this.infeasible = formula.contradictory;
    this.isSolved = formula.contradictory;
    this.firstWork = meter.work;
    if (formula.clauseCount === 0) this.check(new Uint8Array(formula.variableCount), 'core');
  }

  /** No work is left: it is solved, and any proof shows that. */
  get closed(): boolean {
    return this.isSolved && (this.proof?.certificate.isComplete ?? true);
  }

  /** Returns the function that stops the listening. */
  listen(listener: BoardListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Evaluates an assignment now, keeps a copy if it is the best, and returns its cost. */
  check(assignment: Assignment, foundBy: string): bigint | undefined {
    this.checkLength(assignment, foundBy);
    if (assignment.some((value) => value !== 0 && value !== 1)) {
      throw new PincerError('usage', `${foundBy} offered values other than 0 and 1.`);
    }
    this.checkingWork += sizeOf(this.formula) + this.formula.variableCount;
    const cost = costOf(this.formula, assignment);
    if (cost === undefined || (this.best && cost >= this.best.cost)) return cost;
    this.best = { assignment: new Uint8Array(assignment), cost, foundBy };
    this.announce('solution');
    return cost;
  }

  /** Checks a solution from another board, unless by its own account it is no better. */
  adopt({ assignment, cost, foundBy }: Solution): void {
    if (!this.best || cost < this.best.cost) this.check(assignment, foundBy);
  }

  /** Keeps an assignment that is said to cost `cost`, to be checked when the work allows. */
  claim(assignment: Assignment, cost: number, foundBy: string): void {
    this.checkLength(assignment, foundBy);
    if (!this.mayImprove(cost)) return;
    let claim = this.claims.get(foundBy);
    if (claim?.isPending && claim.cost < cost) return;
    claim ??= { assignment: new Uint8Array(assignment.length), cost, isPending: true };
    claim.assignment.set(assignment);
    claim.cost = cost;
    claim.isPending = true;
    this.claims.set(foundBy, claim);
    this.hasPendingClaims = true;
    if (!this.best || cost <= Number(this.lowerBound)) this.checkClaims();
    else this.checkClaimsIfDue();
  }

  checkClaimsIfDue(): void {
    if (!this.hasPendingClaims) return;
    const allowed = FREE_CHECKING_WORK + CHECKING_SHARE * (this.meter.work - this.firstWork);
    if (this.checkingWork <= allowed) this.checkClaims();
  }

  checkClaims(): void {
    if (!this.hasPendingClaims) return;
    this.hasPendingClaims = false;
    for (const [foundBy, claim] of this.claims) {
      if (!claim.isPending) continue;
      claim.isPending = false;
      // A claim holds a byte copy, so anything but 0 reads as true.
      for (let i = 0; i < claim.assignment.length; i++) claim.assignment[i] &&= 1;
      if (this.mayImprove(claim.cost)) this.check(claim.assignment, foundBy);
    }
  }

  prove(bound: bigint | 'infeasible', below: bigint | undefined, provedBy: string): void {
    if (bound !== 'infeasible' && typeof bound !== 'bigint') {
      throw new PincerError('usage', `${provedBy} must prove a bigint, not ${bound}.`);
    }
    const proved = below !== undefined && (bound === 'infeasible' || below < bound) ? below : bound;
    if (this.infeasible || (proved !== 'infeasible' && proved <= this.lowerBound)) return;
    if (proved === 'infeasible') this.infeasible = true;
    else this.lowerBound = proved;
    this.provedBy = provedBy;
    this.announce('bound');
    for (const claim of this.claims.values()) {
      if (!claim.isPending) continue;
      if (proved === 'infeasible' || claim.cost <= Number(proved)) this.checkClaims();
    }
  }

  /** After a false proof, no bound of this run deserves trust. */
  forgetBounds(): void {
    this.lowerBound = this.formula.constant;
    this.provedBy = undefined;
    this.infeasible = false;
    this.isSolved = false;
  }

  private mayImprove(claimedCost: number): boolean {
    if (!this.best) return true;
    const bestCost = Number(this.best.cost);
    if (this.formula.hugeWeights) return claimedCost <= bestCost * (1 + CLAIM_TOLERANCE);
    return claimedCost < bestCost;
  }

  private checkLength(assignment: Assignment, foundBy: string): void {
    const { variableCount } = this.formula;
    if (assignment?.length === variableCount) return;
    throw new PincerError(
      'usage',
      `${foundBy} offered ${assignment?.length} values for ${variableCount} variables.`,
    );
  }

  private announce(change: 'solution' | 'bound'): void {
    const { best, lowerBound, infeasible, provedBy } = this;
    if (best && (infeasible || lowerBound > best.cost)) {
      const proof = infeasible ? 'that there is no solution' : `a bound of ${lowerBound}`;
      this.forgetBounds();
      throw new PincerError(
        'unsound',
        `${provedBy} proved ${proof}, but ${best.foundBy} found a solution of cost ${best.cost}.`,
      );
    }
    this.isSolved = infeasible || best?.cost === lowerBound;
    for (const listener of this.listeners) listener(change);
  }
}
