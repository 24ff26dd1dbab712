import { type Formula, Meter, shapeOf, type Task } from '@pincer/core';
import { Part, type Piece, PieceCutter } from './part.js';
import { type Copy, PriceSpace, type SharedVariable } from './price-space.js';

/** Prices come in steps of at most the lightest weight ÷ this. */
const PRICE_STEPS = 256;
/** Scaling stops at this total weight, to leave exact doubles room for the prices. */
const MOST_SCALED_WEIGHT = 2 ** 44;

/** A formula in parts. Its weights must sum below 2^53. */
export interface Decomposition {
  readonly formula: Formula;
  /** None is empty. */
  readonly parts: readonly Part[];
  readonly shared: readonly SharedVariable[];
  readonly space: PriceSpace;
  /** Weights are multiplied by this power of 2, so that whole prices are fine enough. */
  readonly scale: number;
}

function scaleFor(formula: Formula): number {
  const { lightest } = shapeOf(formula);
  const total = Number(formula.softWeight);
  let scale = 1;
  while (scale * (lightest || 1) < PRICE_STEPS && 2 * scale * total < MOST_SCALED_WEIGHT)
    scale *= 2;
  return scale;
}

/** `groups` lists each clause of the formula once, in rising order within a group. */
export function* decompose(formula: Formula, groups: readonly number[][]): Task<Decomposition> {
  const meter = new Meter();
  const cutter = new PieceCutter(formula);
  const pieces: Piece[] = [];
  const homes = new Int32Array(formula.variableCount);
  for (const clauses of groups) {
    const piece = yield* cutter.cut(clauses, meter);
    for (const variable of piece.variables) homes[variable]++;
    pieces.push(piece);
  }
  const parts: Part[] = [];
  const copiesOf = new Map<number, Copy[]>();
  for (const [index, piece] of pieces.entries()) {
    const part = new Part(piece, (variable) => homes[variable] > 1);
    for (const [copy, own] of part.copies.entries()) {
      const copies = copiesOf.get(part.variables[own]) ?? [];
      copies.push({ part: index, copy });
      copiesOf.set(part.variables[own], copies);
    }
    parts.push(part);
    if (meter.add(10 * part.variables.length)) yield meter.take();
  }
  const shared = Array.from(copiesOf, ([variable, copies]) => ({ variable, copies }));
  const space = new PriceSpace(parts, shared);
  yield meter.take() + formula.literals.length;
  return { formula, parts, shared, space, scale: scaleFor(formula) };
}
