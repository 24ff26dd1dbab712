import { type Formula, linearCostOf, rangesOf } from '@pincer/core';
import { listOf } from './incidence.js';
import type { Selection } from './selection.js';

/** One way to choose what a round of `lcg-lns` may change. */
export interface Neighbourhood {
  readonly name: string;
  /** Returns what fills a selection in each round, or `undefined` if it does not suit the formula. */
  prepare(formula: Formula): ((selection: Selection) => void) | undefined;
}

/** A walk gives up after this many steps in a row that free nothing. */
const PATIENCE = 30;

function pick({ random }: Selection, items: ArrayLike<number>): number {
  return items[random.below(items.length)];
}

/** Takes steps until the selection is full, with a random decision whenever they get stuck. */
function fill(selection: Selection, step: () => void): void {
  const { decisions } = selection.roles;
  if (selection.room === decisions.length) for (const column of decisions) selection.free(column);
  for (let idle = 0; selection.room > 0; ) {
    const before = selection.columns.length;
    if (idle < PATIENCE) step();
    else selection.free(pick(selection, decisions));
    idle = selection.columns.length > before ? 0 : idle + 1;
  }
}

/** Frees a run of the columns of one of this column's constraints, as far as there is room. */
function freeAround(
  selection: Selection,
  column: number,
  isWanted: (column: number) => boolean,
): void {
  const { columnsOf, constraintsOf } = selection.incidence;
  const constraints = listOf(constraintsOf, column);
  selection.meter.add(10);
  if (constraints.length > 0)
    freeIn(selection, listOf(columnsOf, pick(selection, constraints)), isWanted);
}

function freeIn(
  selection: Selection,
  columns: Int32Array,
  isWanted: (column: number) => boolean,
): void {
  const first = selection.random.below(columns.length);
  for (let i = 0; i < columns.length && selection.room > 0; i++) {
    const column = columns[(first + i) % columns.length];
    if (isWanted(column)) selection.free(column);
  }
  selection.meter.add(columns.length >> 1);
}

const ANY = (): boolean => true;

/** Grows from the free columns, through constraints that they share with others. */
function spread(selection: Selection): void {
  fill(selection, () => freeAround(selection, pick(selection, selection.columns), ANY));
}

const random: Neighbourhood = {
  name: 'random',
  prepare: () => (selection) => {
    fill(selection, () => selection.free(pick(selection, selection.roles.decisions)));
  },
};

/** Whole constraints, the longer the likelier: a few people's weeks, say, or a few days. */
const constraints: Neighbourhood = {
  name: 'constraints',
  prepare: () => (selection) => {
    fill(selection, () => freeAround(selection, pick(selection, selection.roles.decisions), ANY));
  },
};

/** What is in use in a few constraints, such as the items of a few bins. */
const support: Neighbourhood = {
  name: 'support',
  prepare: () => (selection) => {
    const { values, roles } = selection;
    const isUsed = (column: number): boolean => values[column] > 0;
    fill(selection, () => freeAround(selection, pick(selection, roles.decisions), isUsed));
  },
};

const graph: Neighbourhood = {
  name: 'graph',
  prepare: () => (selection) => {
    selection.free(pick(selection, selection.roles.decisions));
    spread(selection);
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
      spread(selection);
    };
  },
};

export const NEIGHBOURHOODS: readonly Neighbourhood[] = [
  random,
  constraints,
  support,
  graph,
  objective,
];
