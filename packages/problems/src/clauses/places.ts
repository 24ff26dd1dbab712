import { type ClausePlaces, type Formula, PincerError, type Problem, withRoom } from '@pincer/core';
import { originOf } from '../origin.js';
import type { Weight } from '../weight.js';

/** Notes where each clause stands in a file, since a proof names soft clauses by their places. */
export class PlaceRecorder {
  /** Why a checker of proofs could not read the file, if that is so. */
  obstacle: string | undefined;
  private place = 0;
  private constraintCount = 0;
  private soft: Int32Array = new Int32Array(16);
  private softCount = 0;
  private readonly dropped: ClausePlaces['dropped'][number][] = [];

  noteHard(): void {
    this.place++;
    this.constraintCount++;
  }

  noteSoft(literals: Int32Array, length: number, weight: Weight, isKept: boolean): void {
    const place = ++this.place;
    let repeats = 1;
    while (repeats < length && literals[repeats] === literals[0]) repeats++;
    const isUnit = repeats === length;
    if (!isUnit) this.constraintCount++;
    if (isKept) {
      this.soft = withRoom(this.soft, this.softCount + 1);
      this.soft[this.softCount++] = place;
    } else if (!isUnit && !this.obstacle) {
      const whole = typeof weight === 'number' ? BigInt(weight) : weight.units;
      this.dropped.push({ place, weight: whole, isTautology: length > 0 && whole > 0n });
    }
  }

  finish(isDecision: boolean): ClausePlaces | string {
    const { obstacle, constraintCount, dropped } = this;
    const soft = this.soft.slice(0, this.softCount);
    return obstacle ?? { constraintCount, soft, dropped, isDecision };
  }
}

/** With no header, only a tautology can keep a last variable that nothing else uses. */
export function needsClosingTautology({ variableCount, literals }: Formula): boolean {
  return variableCount > 0 && !literals.some((literal) => literal >= 2 * (variableCount - 1));
}

/** WCNF is written as the hard clauses, the soft ones, and the constant as an empty clause. */
function placesAsWritten(formula: Formula): ClausePlaces {
  const { starts, hardCount, clauseCount, constant } = formula;
  const before = hardCount + (formula.contradictory ? 1 : 0);
  const soft = new Int32Array(clauseCount - hardCount).map((_, i) => before + i + 1);
  const empty = { place: before + soft.length + 1, weight: constant, isTautology: false };
  const dropped = constant > 0n ? [empty] : [];
  let constraintCount = before + dropped.length + (needsClosingTautology(formula) ? 1 : 0);
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if (starts[clause + 1] - starts[clause] > 1) constraintCount++;
  }
  return { constraintCount, soft, dropped, isDecision: false };
}

/**
 * Where the clauses stand in the file that a proof is about: the one that was read, or else the
 * WCNF that `writeProblem` gives. It refuses a problem that can have no proof.
 */
export function clausePlacesOf(problem: Problem): ClausePlaces {
  const refuse = (reason: string): never => {
    throw new PincerError('usage', `This problem can have no proof: ${reason}.`);
  };
  const { formula, kind } = problem;
  const { clauses, places } = originOf(problem);
  if (kind !== 'maxsat' || formula.structure) {
    refuse('only clause files can. Convert it to WCNF, and solve that');
  }
  const { scale, decimals } = formula.objective;
  if (clauses ? clauses.awkward.weights.length > 0 : scale !== 1n || decimals > 0) {
    refuse('its weights must be whole numbers from 0 to 2^64 − 1');
  }
  return typeof places === 'string' ? refuse(places) : (places ?? placesAsWritten(formula));
}
