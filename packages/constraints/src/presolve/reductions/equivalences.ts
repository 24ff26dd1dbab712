import {
  ALWAYS,
  isNegated,
  literalOf,
  negate,
  operandsOf,
  renameGlobal,
  type Task,
  variableOf,
} from '@pincer/core';
import { type Draft, type DraftRow, fitsCost } from '../draft.js';
import { findComponents, graphOf } from '../graph.js';
import { isBooleanPair } from '../row-shapes.js';

/** Each pair of values that a row on two Booleans forbids gives two implications. */
function addImplications({ columns, values }: Draft, row: DraftRow, ends: number[]): void {
  const { start, lower, upper } = row;
  for (let pair = 0; pair < 4; pair++) {
    const sum = values[start] * (pair & 1) + values[start + 1] * (pair >> 1);
    if (sum >= lower && sum <= upper) continue;
    const left = literalOf(columns[start], (pair & 1) === 0);
    const right = literalOf(columns[start + 1], pair >> 1 === 0);
    ends.push(left, negate(right), right, negate(left));
  }
}

const IN_CHOICE = 1;
/** An operand cannot be negated, so its column always stays. */
const OPERAND = 2;

/** How much reason there is to keep each column. */
function* rankColumns(draft: Draft): Task<Uint8Array> {
  const ranks = new Uint8Array(draft.columnCount);
  yield* draft.eachRow(({ start, end, lower, upper }) => {
    if (lower !== 1 || upper !== 1 || end - start < 3) return;
    for (let i = start; i < end; i++) ranks[draft.columns[i]] = IN_CHOICE;
  });
  for (const constraint of draft.globals) {
    for (const { column } of operandsOf(constraint)) if (column >= 0) ranks[column] = OPERAND;
    if (draft.meter.add(10)) yield draft.meter.take();
  }
  return ranks;
}

/** `aliases` holds the literal that each column equals. `places` is all 0 before and after. */
function substitute(draft: Draft, row: DraftRow, aliases: Int32Array, places: Int32Array): void {
  const { columns, values } = draft;
  let end = row.start;
  for (let i = row.start; i < row.end; i++) {
    const alias = aliases[columns[i]];
    const column = variableOf(alias);
    const value = isNegated(alias) ? -values[i] : values[i];
    if (isNegated(alias)) {
      row.lower += value;
      row.upper += value;
    }
    if (places[column] > 0) values[places[column] - 1] += value;
    else {
      columns[end] = column;
      values[end] = value;
      places[column] = ++end;
    }
  }
  row.end = row.start;
  for (let i = row.start; i < end; i++) {
    places[columns[i]] = 0;
    columns[row.end] = columns[i];
    values[row.end] = values[i];
    if (values[i] !== 0) row.end++;
  }
}

function* renameAll(draft: Draft, aliases: Int32Array): Task {
  const { meter, globals, softClauses } = draft;
  const rename = (old: number): number => {
    const alias = aliases[variableOf(old)];
    return isNegated(old) ? negate(alias) : alias;
  };
  const places = new Int32Array(draft.columnCount);
  yield* draft.eachRow((row) => {
    substitute(draft, row, aliases, places);
    if (row.guard !== ALWAYS) row.guard = rename(row.guard);
  });
  for (const [i, constraint] of globals.entries()) {
    globals[i] = renameGlobal(constraint, (operand) => operand, rename);
    if (meter.add(50)) yield meter.take();
  }
  for (const [i, { literals, weight }] of softClauses.entries()) {
    softClauses[i] = { literals: literals.map(rename), weight };
    if (meter.add(10 + literals.length)) yield meter.take();
  }
}

/** Literals that imply each other are equal, so one of them can stand for all. */
export function* substituteEquivalences(draft: Draft): Task {
  const { columnCount, costs, meter } = draft;
  const ends: number[] = [];
  yield* draft.eachRow((row) => {
    if (isBooleanPair(draft, row)) addImplications(draft, row, ends);
  });
  if (ends.length === 0) return;
  const graph = yield* graphOf(2 * columnCount, ends, 'directed', meter);
  const components = yield* findComponents(graph, meter);
  const ranks = yield* rankColumns(draft);
  const leaders = new Int32Array(2 * columnCount).fill(-1);
  yield* draft.eachColumn((column) => {
    const plain = literalOf(column);
    const leader = leaders[components[plain]];
    if (components[plain] === components[negate(plain)]) draft.isInfeasible = true;
    if (leader >= 0 && ranks[variableOf(leader)] >= ranks[column]) return;
    leaders[components[plain]] = plain;
    leaders[components[negate(plain)]] = negate(plain);
  });
  const aliases = new Int32Array(columnCount).map((_, column) => literalOf(column));
  const replaced: number[] = [];
  yield* draft.eachColumn((column) => {
    const leader = leaders[components[literalOf(column)]];
    const kept = variableOf(leader);
    if (kept === column || ranks[column] === OPERAND) return;
    const cost = costs[kept] + (isNegated(leader) ? -costs[column] : costs[column]);
    if (!fitsCost(cost, 1)) return;
    if (isNegated(leader)) draft.constant += costs[column];
    costs[kept] = cost;
    aliases[column] = leader;
    replaced.push(column);
    draft.eliminate(column);
  });
  if (replaced.length === 0) return;
  yield* renameAll(draft, aliases);
  draft.postsolve.push({
    lift(point) {
      for (const column of replaced) {
        const value = point[variableOf(aliases[column])];
        point[column] = isNegated(aliases[column]) ? 1 - value : value;
      }
    },
  });
}
