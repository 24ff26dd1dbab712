import { expect, test } from 'vitest';
import { createRandom, formulaOf, Incumbent } from '../src/index.js';

function setUp(variableCount = 2, hasExactCosts = true) {
  const offers = [];
  const context = {
    formula: formulaOf({ soft: [[1, [variableCount]]] }),
    best: undefined,
    offer: (assignment, cost) => offers.push([assignment.join(''), cost]),
  };
  return { context, offers, incumbent: new Incumbent(context, hasExactCosts) };
}

test('an incumbent keeps ties, and offers each gain once', () => {
  const { incumbent, offers } = setUp();
  incumbent.offer();
  for (const [values, cost] of [
    [[0, 1], 5],
    [[1, 0], 5n],
    [[1, 1], 6],
  ]) {
    incumbent.keep(Uint8Array.from(values), cost);
    incumbent.offer();
  }
  expect(offers).toEqual([['01', 5]]);
  expect(incumbent.best).toEqual({ assignment: Uint8Array.of(1, 0), cost: 5n });
});

test("its best is the better of its own and the run's, to the last digit", () => {
  const { incumbent, context } = setUp();
  context.best = { assignment: Uint8Array.of(0, 0), cost: 2n ** 60n + 1n };
  incumbent.keep(Uint8Array.of(0, 1), 2n ** 60n + 2n);
  incumbent.offer();
  expect([incumbent.best, incumbent.improvements]).toEqual([context.best, 0]);
  incumbent.keep(Uint8Array.of(1, 1), 2n ** 60n);
  incumbent.offer();
  expect([incumbent.best.cost, incumbent.improvements]).toEqual([2n ** 60n, 1]);
});

test('a rounded cost is never claimed', () => {
  const { incumbent, offers } = setUp(2, false);
  incumbent.keep(Uint8Array.of(0, 1), 2.5);
  incumbent.offer();
  expect([offers, incumbent.best]).toEqual([[['01', undefined]], undefined]);
});

test('noted flips and jumps give the same copy as a whole one', () => {
  const { incumbent } = setUp(20);
  const random = createRandom(1);
  const values = new Uint8Array(20);
  for (let cost = 1000; cost > 0; cost--) {
    const variable = random.below(20);
    values[variable] ^= 1;
    if (random.below(10) === 0) incumbent.noteJump();
    else incumbent.noteFlip(variable);
    if (random.below(4) > 0) continue;
    incumbent.keep(values, cost);
    expect(incumbent.assignment).toEqual(values);
  }
});
