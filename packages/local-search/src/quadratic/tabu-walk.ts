import type { Random, Task } from '@pincer/core';
import type { Spins } from './spins.js';
import { Tournament } from './tournament.js';

/** Costs are whole numbers, so noise below this only breaks ties. */
const TIE_NOISE = 0.5;
const NOISE_SIZE = 1021;
const NONE = -1;

/**
 * One-flip tabu search: takes the best flip that is not tabu, and makes it tabu for a tenure
 * (Glover, Kochenberger and Alidaee, "Adaptive Memory Tabu Search for Binary Quadratic Programs").
 */
export class TabuWalk {
  moves = 0;
  /** The best configuration since the last `restart`. */
  readonly best: { readonly signs: Int8Array; cost: number };
  movesAtBest = 0;
  private readonly allowed: Tournament;
  private readonly isTabu: Uint8Array;
  /** The variables whose tenure expires at each move, modulo the length, as linked lists. */
  private readonly firstToExpire: Int32Array;
  private readonly nextToExpire: Int32Array;
  /** The variables that may differ from `best.signs`, so that a new best needs no full copy. */
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount = 0;
  private readonly noise: Float64Array;
  private noiseAt = 0;

  constructor(
    private readonly spins: Spins,
    private readonly random: Random,
    longestTenure: number,
  ) {
    const count = spins.signs.length;
    this.best = { signs: new Int8Array(count), cost: Infinity };
    this.allowed = new Tournament(count);
    this.isTabu = new Uint8Array(count);
    this.firstToExpire = new Int32Array(longestTenure + 2);
    this.nextToExpire = new Int32Array(count);
    this.changed = new Int32Array(count);
    this.isChanged = new Uint8Array(count);
    this.noise = new Float64Array(NOISE_SIZE).map(() => TIE_NOISE * random.float());
  }

  *restart(signs: Int8Array): Task {
    yield* this.spins.load(signs);
    this.isTabu.fill(0);
    this.firstToExpire.fill(NONE);
    for (let variable = 0; variable < signs.length; variable++) {
      this.allow(variable);
      if (variable % 20_000 === 19_999) yield 100_000;
    }
    this.best.signs.set(this.spins.signs);
    this.keepBest();
  }

  /** Makes one move, and returns its work. The tenure is drawn from 1 to `tenure`. */
  step(tenure: number): number {
    const { spins, firstToExpire, nextToExpire, isTabu } = this;
    const slot = ++this.moves % firstToExpire.length;
    for (let expired = firstToExpire[slot]; expired !== NONE; expired = nextToExpire[expired]) {
      isTabu[expired] = 0;
      this.allow(expired);
    }
    firstToExpire[slot] = NONE;
    const variable = this.allowed.winner();
    if (variable === NONE) return 1;
    const degree = spins.flip(variable);
    this.makeTabu(variable, 1 + this.random.below(tenure));
    if (spins.cost < this.best.cost) this.keepBest();
    const { starts, neighbours } = spins.form;
    const aspiration = this.best.cost - spins.cost;
    for (let e = starts[variable], end = e + degree; e < end; e++) {
      const neighbour = neighbours[e];
      // Aspiration: a tabu variable may move after all, if that gives a new best.
      if (!isTabu[neighbour] || spins.deltas[neighbour] < aspiration) this.allow(neighbour);
      else this.allowed.set(neighbour, Infinity);
    }
    return 25 + 2 * degree;
  }

  private makeTabu(variable: number, tenure: number): void {
    this.allowed.set(variable, Infinity);
    if (!this.isChanged[variable]) this.changed[this.changedCount++] = variable;
    this.isChanged[variable] = 1;
    if (this.isTabu[variable]) return;
    this.isTabu[variable] = 1;
    const slot = (this.moves + tenure + 1) % this.firstToExpire.length;
    this.nextToExpire[variable] = this.firstToExpire[slot];
    this.firstToExpire[slot] = variable;
  }

  private allow(variable: number): void {
    if (++this.noiseAt === NOISE_SIZE) this.noiseAt = 0;
    this.allowed.set(variable, this.spins.deltas[variable] + this.noise[this.noiseAt]);
  }

  private keepBest(): void {
    while (this.changedCount > 0) {
      const variable = this.changed[--this.changedCount];
      this.best.signs[variable] = this.spins.signs[variable];
      this.isChanged[variable] = 0;
    }
    this.best.cost = this.spins.cost;
    this.movesAtBest = this.moves;
  }
}
