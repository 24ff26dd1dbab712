import { gcd, type Meter, type Task } from '@pincer/core';
import { LpRows } from '@pincer/simplex';
import { type Program, roundDown } from './program.js';
import { RowDraft } from './row-draft.js';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The program within a box, without the columns that it fixes and the rows that it keeps. */
export function* restrict(
  program: Program,
  { lower, upper }: Box,
  cuts: LpRows,
  meter: Meter,
): Task<Program> {
  const { exactCost } = program;
  const places = new Int32Array(lower.length);
  const base = program.base.slice();
  let { offset } = program;
  let unit = 0n;
  let count = 0;
  for (let column = 0; column < lower.length; column++) {
    const origin = program.origins[column];
    const isFree = lower[column] < upper[column];
    places[column] = isFree ? count++ : -1;
    base[origin] += lower[column];
    if (meter.add(3)) yield meter.take();
    if (program.costs[column] === 0) continue;
    if (lower[column] > 0) offset += exactCost(origin) * BigInt(lower[column]);
    if (!isFree || unit === 1n) continue;
    unit = gcd(exactCost(origin) * BigInt(Math.sign(program.costs[column])), unit);
  }
  unit ||= 1n;
  const ranges = new Float64Array(count);
  const costs = new Float64Array(count);
  const origins = new Int32Array(count);
  for (let column = 0; column < lower.length; column++) {
    const place = places[column];
    if (place < 0) continue;
    ranges[place] = upper[column] - lower[column];
    origins[place] = program.origins[column];
    const isSame = unit === program.unit || program.costs[column] === 0;
    costs[place] = isSame ? program.costs[column] : roundDown(exactCost(origins[place]) / unit);
    if (meter.add(isSame ? 2 : 20)) yield meter.take();
  }
  const draft = new RowDraft(ranges);
  function* rewrite(given: LpRows): Task<LpRows> {
    const { starts, columns, values } = given;
    const rows = new LpRows();
    for (let row = 0; row < given.count; row++) {
      draft.begin(given.lower[row], given.upper[row]);
      let shift = 0;
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        shift += values[i] * lower[columns[i]];
        if (places[columns[i]] >= 0) draft.push(places[columns[i]], values[i]);
      }
      draft.shift(shift);
      if (draft.tighten()) draft.addTo(rows);
      const work = 3 + draft.length + ((starts[row + 1] - starts[row]) >> 1);
      if (meter.add(work)) yield meter.take();
    }
    return rows;
  }
  const rows = yield* rewrite(program.rows);
  return {
    ranges,
    rows,
    cuts: yield* rewrite(cuts),
    costs,
    offset,
    unit,
    origins,
    base,
    exactCost,
  };
}
