import { FREE, variableOf } from '@pincer/core';
import type { Part } from './part.js';

/** Copy `copy` of part `part`. */
export interface Copy {
  readonly part: number;
  readonly copy: number;
}

export interface SharedVariable {
  readonly variable: number;
  readonly copies: readonly Copy[];
}

/** Entry i adds factors[i] times coordinate coordinates[i] to the price of the part's copies[i]. */
interface Entries {
  readonly coordinates: number[];
  readonly factors: number[];
  readonly copies: number[];
}

/** The weight of the soft clauses in which each of a part's variables occurs. */
function incidentWeightsOf({ formula }: Part): Float64Array {
  const incidentWeights = new Float64Array(formula.variableCount);
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
      incidentWeights[variableOf(formula.literals[i])] += formula.weights[clause];
    }
  }
  return incidentWeights;
}

/**
 * Coordinates for the prices. A variable's m prices must sum to 0, so they have m − 1 coordinates,
 * in a Haar basis: each moves one half of a run of copies against the other half. The basis is
 * orthonormal, so no copy is favoured, and each price depends on only log₂ m coordinates.
 */
export class PriceSpace {
  /** The variable that each coordinate prices. */
  readonly variables: number[] = [];
  /**
   * With no hard clauses, some best point has no coordinate larger than this. A flip changes a
   * part's cost by at most the variable's incident weight there, so no price need exceed that.
   */
  readonly radii: number[] = [];
  private readonly entries: Entries[];

  constructor(
    private readonly parts: readonly Part[],
    private readonly shared: readonly SharedVariable[],
  ) {
    this.entries = parts.map(() => ({ coordinates: [], factors: [], copies: [] }));
    const incidentWeights = parts.map(incidentWeightsOf);
    for (const { variable, copies } of shared) {
      const runs = [copies];
      for (let run = runs.pop(); run; run = runs.pop()) {
        if (run.length < 2) continue;
        const left = run.length >> 1;
        const right = run.length - left;
        const norm = Math.sqrt(left * right * run.length);
        let radius = 0;
        for (const [place, { part, copy }] of run.entries()) {
          const factor = (place < left ? right : -left) / norm;
          this.entries[part].coordinates.push(this.variables.length);
          this.entries[part].factors.push(factor);
          this.entries[part].copies.push(copy);
          radius += Math.abs(factor) * incidentWeights[part][parts[part].copies[copy]];
        }
        this.variables.push(variable);
        this.radii.push(radius);
        runs.push(run.slice(0, left), run.slice(left));
      }
    }
  }

  get origin(): Float64Array {
    return new Float64Array(this.variables.length);
  }

  /** The coordinates on which each part depends. */
  get terms(): number[][] {
    return this.entries.map(({ coordinates }) => coordinates);
  }

  /** The price of each copy of each part. */
  pricesAt(point: Float64Array): Float64Array[] {
    return this.entries.map(({ coordinates, factors, copies }, part) => {
      const prices = new Float64Array(this.parts[part].copies.length);
      for (let i = 0; i < copies.length; i++)
        prices[copies[i]] += factors[i] * point[coordinates[i]];
      return prices;
    });
  }

  /** Whole prices, in units of 1 ÷ `scale`, whose sum is exactly 0 for each variable. */
  round(prices: readonly Float64Array[], scale: number): Float64Array[] {
    const rounded = prices.map(({ length }) => new Float64Array(length));
    for (const { copies } of this.shared) {
      // Under this cap, the sum is exact in doubles.
      const cap = Math.floor(2 ** 52 / copies.length);
      let sum = 0;
      for (const { part, copy } of copies) {
        rounded[part][copy] = Math.max(-cap, Math.min(cap, Math.round(scale * prices[part][copy])));
        sum += rounded[part][copy];
      }
      rounded[copies[0].part][copies[0].copy] -= sum;
    }
    return rounded;
  }

  /** How the priced cost of one of a part's assignments changes with each of its coordinates. */
  slopeOf(part: number, assignment: Uint8Array, view: Int8Array): Float64Array {
    const { factors, copies } = this.entries[part];
    const slope = new Float64Array(factors.length);
    for (let i = 0; i < slope.length; i++) {
      const own = this.parts[part].copies[copies[i]];
      if (view[own] === FREE && assignment[own] === 1) slope[i] = factors[i];
    }
    return slope;
  }
}
