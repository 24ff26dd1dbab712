import type { Sense } from '@pincer/core';
import type { Weight } from '../weight.js';

/** Σ coefficients[i]·factors[i]. A factor is a literal, or ~p for the product with index p. */
export interface Polynomial {
  readonly factors: number[];
  readonly coefficients: Weight[];
}

export type Relation = '>=' | '<=' | '=';

export interface Inequality extends Polynomial {
  readonly relation: Relation;
  readonly degree: Weight;
  /** What breaking it costs, if it is soft. */
  readonly weight: Weight | undefined;
  readonly line: number;
}

/** What an OPB or WBO file says, exactly. Its variables are numbered in order of appearance. */
export class Statements {
  readonly names: string[] = [];
  /** The literals of each product, sorted. */
  readonly products: number[][] = [];
  readonly inequalities: Inequality[] = [];
  objective: Polynomial = { factors: [], coefficients: [] };
  sense: Sense = 'minimize';
  /** The objective's constant term. */
  offset: Weight = 0;
  /** A solution's broken soft rows weigh less than this. */
  top: Weight | undefined;
  /** The counts in the header comment. */
  declared: { variables?: number; constraints?: number } = {};
}
