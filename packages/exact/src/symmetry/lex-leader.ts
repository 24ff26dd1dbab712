import {
  type Assignment,
  type Context,
  type FormulaBuilder,
  isTrue,
  literalOf,
  Meter,
  negate,
  type Simplified,
  type Task,
  variableOf,
} from '@pincer/core';
import { ReconstructionStack } from '../simplify/reconstruction-stack.js';
import { emptyLike, rewrite } from '../simplify/rewrite.js';
import { propagateUnits } from '../simplify/units.js';
import { findSymmetries, type Symmetry } from './automorphisms.js';
import { graphOf } from './graph.js';

/** A solution and its image are compared on at most this many variables. */
const LONGEST_COMPARISON = 50;
/** A symmetry that moves a smaller part of the variables saves little, and hinders elimination. */
const LEAST_MOVED = 0.01;
/** A solution from outside is sorted for this long, and else is of no use to the later stages. */
const SORTING_WORK = 1_000_000;

/**
 * Says that a solution is not after its image in the order of a dictionary (Crawford, Ginsberg, Luks
 * and Roy, "Symmetry-Breaking Predicates for Search Problems"). The first of all the images of a
 * solution keeps every such constraint, and has the same cost.
 */
class LexLeader {
  private readonly compared: Symmetry;
  /** Variable k from here is true if the first k + 1 pairs are equal. */
  private readonly firstVariable: number;

  constructor(
    private readonly symmetry: Symmetry,
    builder: FormulaBuilder,
  ) {
    const images = new Map(symmetry);
    // The second half of a swap compares the same two variables again.
    const isRepeat = (literal: number, image: number): boolean =>
      image < literal && images.get(image) === literal;
    this.compared = symmetry.filter((pair) => !isRepeat(...pair)).slice(0, LONGEST_COMPARISON);
    this.firstVariable = builder.variableCount;
    let unlessEqual: number[] = [];
    for (const [k, [literal, image]] of this.compared.entries()) {
      builder.addHard([...unlessEqual, negate(literal), image]);
      if (k === this.compared.length - 1) break;
      const isEqual = literalOf(builder.addVariable());
      builder.addHard([...unlessEqual, negate(literal), isEqual]);
      builder.addHard([...unlessEqual, image, isEqual]);
      unlessEqual = [negate(isEqual)];
    }
  }

  /** Replaces the values by their image if that comes first, and returns how many that moved. */
  sort(values: Assignment): number {
    const { compared, symmetry, firstVariable } = this;
    const first = compared.findIndex(
      ([one, image]) => isTrue(values, one) !== isTrue(values, image),
    );
    if (first < 0 || !isTrue(values, compared[first][0])) {
      for (let k = 0; k < compared.length - 1; k++)
        values[firstVariable + k] = +(first < 0 || k < first);
      return 0;
    }
    const moved = symmetry.map(([, image]) => +isTrue(values, image));
    for (const [k, [literal]] of symmetry.entries()) values[variableOf(literal)] = moved[k];
    return moved.length;
  }
}

export function* breakSymmetries(context: Context, budget: number): Task<Simplified | undefined> {
  const { formula } = context;
  const meter = new Meter();
  const open = yield* propagateUnits(formula, new ReconstructionStack());
  const found = yield* findSymmetries(yield* graphOf(open, meter), meter, budget);
  const symmetries = found.filter(({ length }) => length >= LEAST_MOVED * formula.variableCount);
  context.note({ symmetries: symmetries.length });
  yield meter.take();
  if (symmetries.length === 0) return undefined;
  const into = emptyLike(formula);
  const leaders = symmetries.map((symmetry) => new LexLeader(symmetry, into));
  const broken = yield* rewrite(formula, { into });
  const lower = (assignment: Assignment): Assignment => {
    const values = new Uint8Array(broken.variableCount);
    values.set(assignment);
    for (let work = 0, moved = 1; moved > 0 && work < SORTING_WORK; ) {
      moved = leaders.reduce((sum, leader) => sum + leader.sort(values), 0);
      work += moved + leaders.length * LONGEST_COMPARISON;
    }
    return values;
  };
  const lift = (assignment: Assignment): Assignment => assignment.slice(0, formula.variableCount);
  return { formula: broken, link: { kind: 'equivalent', offset: 0n, lift, lower } };
}
