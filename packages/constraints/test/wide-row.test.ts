import { addWideRow } from '@pincer/constraints';
import { costOf, createRandom, FormulaBuilder, rangesOf, writeColumns } from '@pincer/core';
import { expect, test } from 'vitest';

test('a row of any width holds exactly where it should, however close to its side', () => {
  let splits = 0;
  for (let seed = 0; seed < 3000; seed++) {
    const random = createRandom(seed);
    const pick = (items) => items[random.below(items.length)];
    const upTo = (most) => (BigInt(random.bits() >>> 0) ** 4n + BigInt(random.below(99))) % most;
    const builder = new FormulaBuilder(1);
    const ranges = Array.from({ length: 1 + random.below(4) }, () => pick([1, 1, 7, 1e6, 1e15]));
    const columns = ranges.map((range) => builder.addInteger(range));
    const factor = pick([1n, 1n, 10n ** 20n]);
    const size = pick([3n, 10n ** 9n, 10n ** 30n]);
    const values = columns.map(() => upTo(size) * factor * pick([1n, -1n]));
    const point = ranges.map((range) => pick([0n, BigInt(range), upTo(BigInt(range) + 1n)]));
    const sum = values.reduce((total, value, i) => total + value * point[i], 0n);
    const side = () => pick([undefined, sum - 1n, sum, sum + 1n, -(10n ** 80n), 10n ** 80n]);
    const [lower, upper, guard] = [side(), side(), random.below(3) - 1];
    const complete = addWideRow(builder, { columns, values, lower, upper, guard });
    const formula = builder.build();
    const known = new Float64Array(formula.variableCount);
    for (const [i, column] of columns.entries()) known[column] = Number(point[i]);
    complete?.(known);
    if (complete) splits++;
    const digits = writeColumns(rangesOf(formula), known, new Uint8Array(known.length));
    const holds = guard === 0 || !(sum < lower || sum > upper);
    expect(costOf(formula, digits) !== undefined, `seed ${seed}`).toBe(holds);
  }
  expect(splits).toBeGreaterThan(1000);
});
