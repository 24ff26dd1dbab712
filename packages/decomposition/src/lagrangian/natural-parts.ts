import {
  type Formula,
  Meter,
  type Partitioner,
  type Random,
  type Task,
  variableOf,
} from '@pincer/core';
import { type Piece, PieceCutter } from './part.js';

/** A piece with no more variables is easy as it is. Smaller pieces are packed up to this size. */
const EASY_VARIABLES = 24;
/** Blocks need not be even, so a bisection may be as lopsided as one to four. */
const IMBALANCE = 0.6;
/** A split is natural when it shares at most this part of the variables of its smaller side. */
const NATURAL_SHARING = 0.4;

/** The piece's clauses in groups that no unshared variable connects. Tiny groups are packed. */
function* componentsOf(piece: Piece, isShared: Uint8Array, meter: Meter): Task<number[][]> {
  const { starts, literals, clauseCount } = piece.formula;
  const parents = piece.variables.map((_, own) => own);
  const sizes = new Int32Array(parents.length).fill(1);
  const rootOf = (own: number): number => {
    let root = own;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  const anchors = new Int32Array(clauseCount).fill(-1);
  let largest = -1;
  for (let clause = 0; clause < clauseCount; clause++) {
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (isShared[piece.variables[variableOf(literals[i])]]) continue;
      const root = rootOf(variableOf(literals[i]));
      if (anchors[clause] < 0) anchors[clause] = root;
      const anchor = anchors[clause];
      if (root !== anchor) sizes[anchor] += sizes[root];
      parents[root] = anchor;
      if (largest < 0 || sizes[anchor] >= sizes[largest]) largest = anchor;
    }
    if (meter.add(4 * (starts[clause + 1] - starts[clause]))) yield meter.take();
  }
  const groups: number[][] = [];
  const groupOf = new Map<number, number[]>();
  let pack = { clauses: [] as number[], size: Infinity };
  for (let clause = 0; clause < clauseCount; clause++) {
    // A clause of shared variables alone belongs nowhere, and goes to the largest group.
    const root = rootOf(anchors[clause] < 0 ? Math.max(0, largest) : anchors[clause]);
    let group = groupOf.get(root);
    if (!group) {
      if (pack.size + sizes[root] > EASY_VARIABLES) {
        group = [];
        groups.push(group);
        if (sizes[root] < EASY_VARIABLES) pack = { clauses: group, size: sizes[root] };
      } else {
        group = pack.clauses;
        pack.size += sizes[root];
      }
      groupOf.set(root, group);
    }
    group.push(clause);
    if (meter.add(6)) yield meter.take();
  }
  return groups;
}

/** The variables that a bisection would newly share, or `undefined` if it is not natural. */
function* separatorOf(
  { formula, variables }: Piece,
  sides: Int32Array,
  isShared: Uint8Array,
  meter: Meter,
): Task<number[] | undefined> {
  const { starts, literals } = formula;
  const isOn = [new Uint8Array(variables.length), new Uint8Array(variables.length)];
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const marks = isOn[sides[clause]];
    for (let i = starts[clause]; i < starts[clause + 1]; i++) marks[variableOf(literals[i])] = 1;
    if (meter.add(starts[clause + 1] - starts[clause])) yield meter.take();
  }
  const unshared = Array.from(variables.keys()).filter((own) => !isShared[variables[own]]);
  const separator = unshared.filter((own) => isOn[0][own] && isOn[1][own]);
  const smaller = Math.min(...isOn.map((marks) => unshared.filter((own) => marks[own]).length));
  const isNatural = separator.length > 0 && separator.length <= NATURAL_SHARING * smaller;
  return isNatural ? separator.map((own) => variables[own]) : undefined;
}

/**
 * Finds the blocks that a formula falls into, sharing at most `sharing` of its variables. It
 * bisects only to learn which variables to share: without them, the blocks come apart by
 * themselves. A formula with no such structure costs one bisection, and gives `undefined`, as does
 * one with a block of more than `partVariables`.
 */
export function* findNaturalParts(
  formula: Formula,
  partitioner: Partitioner,
  { sharing, partVariables }: { readonly sharing: number; readonly partVariables: number },
  random: Random,
): Task<number[][] | undefined> {
  const meter = new Meter();
  const cutter = new PieceCutter(formula);
  const isShared = new Uint8Array(formula.variableCount);
  const finished: number[][] = [];
  const pending = [Array.from({ length: formula.clauseCount }, (_, clause) => clause)];
  let sharingLeft: number | undefined;
  // The list grows as it is read, so large pieces get the first claim on what may be shared.
  for (const clauses of pending) {
    const piece = yield* cutter.cut(clauses, meter);
    sharingLeft ??= sharing * piece.variables.length;
    let groups = yield* componentsOf(piece, isShared, meter);
    if (groups.length === 1 && piece.variables.length > EASY_VARIABLES && sharingLeft >= 1) {
      const context = { formula: piece.formula, random, note: (): void => {} };
      const sides = yield* partitioner.partition(context, 2, IMBALANCE);
      const separator = yield* separatorOf(piece, sides, isShared, meter);
      if (separator && separator.length <= sharingLeft) {
        sharingLeft -= separator.length;
        for (const variable of separator) isShared[variable] = 1;
        groups = yield* componentsOf(piece, isShared, meter);
      }
    }
    if (groups.length > 1) {
      for (const group of groups) pending.push(group.map((place) => clauses[place]));
    } else if (piece.variables.length > partVariables) return undefined;
    else finished.push(clauses);
  }
  yield meter.take();
  return finished.length > 1 ? finished : undefined;
}
