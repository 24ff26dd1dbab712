import { type Formula, linearCostOf, rangesOf } from '@pincer/core';
import { listOf } from './incidence.js';
import { ROUTE_NEIGHBOURHOODS } from './route-neighbourhoods.js';
import { SCHEDULE_NEIGHBOURHOODS } from './schedule-neighbourhoods.js';
import type { Selection } from './selection.js';

/** One way to choose what a round of `lcg-lns` may change. */
export interface Neighbourhood {
  readonly name: string;
  /** It knows the formula's structure. Where it applies, the general ones get few rounds unless they gain. */
  readonly isSpecial?: boolean;
  /** Returns what fills a selection in each round, or `undefined` if it does not suit the formula. */
  prepare(formula: Formula): ((selection: Selection) => void) | undefined;
}

/** A walk gives up after this many steps in a row that free nothing. */
const PATIENCE = 30;
const FEW_DRAWS = 3;
const MANY_DRAWS = 6;

function pick({ random }: Selection, items: ArrayLike<number>): number {
  return items[random.below(items.length)];
}

/** Takes steps until the selection is full, with a random decision whenever they get stuck. */
function fill(selection: Selection, step: () => void): void {
  const { decisions } = selection.roles;
  if (selection.share === 1) selection.freeAll();
  for (let idle = 0; selection.room > 0; ) {
    const before = selection.columns.length;
    if (idle < PATIENCE) step();
    else selection.free(pick(selection, decisions));
    idle = selection.columns.length > before ? 0 : idle + 1;
  }
}

/** The columns of the longest of a few constraints, drawn from those that name this column. */
function drawConstraint(selection: Selection, column: number, draws: number): Int32Array {
  const { columnsOf, constraintsOf } = selection.incidence;
  const constraints = listOf(constraintsOf, column);
  selection.meter.add(15 + 3 * draws);
  if (constraints.length === 0) return constraints;
  const sizeOf = (one: number): number => columnsOf.starts[one + 1] - columnsOf.starts[one];
  let longest = pick(selection, constraints);
  for (let draw = 1; draw < draws; draw++) {
    const other = pick(selection, constraints);
    if (sizeOf(other) > sizeOf(longest)) longest = other;
  }
  return listOf(columnsOf, longest);
}

/** Frees a run of the columns, as far as there is room. With `isUsedOnly`, none that is at 0. */
function freeRun(selection: Selection, columns: Int32Array, isUsedOnly = false): void {
  const first = selection.random.below(columns.length);
  for (let i = 0; i < columns.length && selection.room > 0; i++) {
    const column = columns[(first + i) % columns.length];
    if (!isUsedOnly || selection.values[column] > 0) selection.free(column);
  }
  selection.meter.add(columns.length >> 1);
}

/** Grows from the free columns, through constraints that they share with others. */
function spread(selection: Selection, draws: number): void {
  fill(selection, () => {
    freeRun(selection, drawConstraint(selection, pick(selection, selection.columns), draws));
  });
}

function freeLongConstraints(selection: Selection, isUsedOnly: boolean): void {
  fill(selection, () => {
    const column = pick(selection, selection.roles.decisions);
    freeRun(selection, drawConstraint(selection, column, MANY_DRAWS), isUsedOnly);
  });
}

const random: Neighbourhood = {
  name: 'random',
  prepare: () => (selection) => {
    fill(selection, () => selection.free(pick(selection, selection.roles.decisions)));
  },
};

/** Long constraints, whole: a few people's weeks, say, or a few days. */
const constraints: Neighbourhood = {
  name: 'constraints',
  prepare: () => (selection) => freeLongConstraints(selection, false),
};

/** What is in use in a few long constraints, such as the items of a few bins. */
const support: Neighbourhood = {
  name: 'support',
  prepare: () => (selection) => freeLongConstraints(selection, true),
};

const graph: Neighbourhood = {
  name: 'graph',
  prepare: () => (selection) => {
    selection.free(pick(selection, selection.roles.decisions));
    spread(selection, 1 + selection.random.below(FEW_DRAWS));
  },
};

/** Spreads from a column that pays, drawn in proportion to what it pays. */
const objective: Neighbourhood = {
  name: 'objective',
  prepare(formula) {
    const { costs } = linearCostOf(formula);
    const ranges = rangesOf(formula);
    const costly = Int32Array.from(costs.keys()).filter((column) => costs[column] !== 0);
    if (costly.length < 2) return undefined;
    return (selection) => {
      let seed = costly[0];
      let total = 0;
      for (const column of costly) {
        const cheapest = costs[column] > 0 ? 0 : ranges[column];
        const paid = costs[column] * (selection.values[column] - cheapest);
        total += paid;
        if (paid > 0 && selection.random.float() * total < paid) seed = column;
      }
      selection.meter.add(costly.length);
      selection.free(seed);
      spread(selection, 1 + selection.random.below(FEW_DRAWS));
    };
  },
};

export const NEIGHBOURHOODS: readonly Neighbourhood[] = [
  random,
  constraints,
  support,
  graph,
  objective,
  ...SCHEDULE_NEIGHBOURHOODS,
  ...ROUTE_NEIGHBOURHOODS,
];
