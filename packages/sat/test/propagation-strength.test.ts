import { createRandom, literalOf, negate, shuffle } from '@pincer/core';
import { expect, test } from 'vitest';
import { encodeAtMost, encodeWeightedAtMost, Totalizer } from '../src/index.js';
import { UnitPropagation } from './unit-propagation.js';

function setUp(size: number) {
  let variables = size;
  const sink = Object.assign(new UnitPropagation(), { addVariable: () => variables++ });
  return { sink, literals: Array.from({ length: size }, (_, v) => literalOf(v)) };
}

test.each([
  [5, 1],
  [9, 1],
  [12, 5],
  [40, 39],
  [130, 64],
])('of %i literals, %i true ones propagate the rest to false', (size, count) => {
  const random = createRandom(size);
  const stated = setUp(size);
  encodeAtMost(stated.sink, stated.literals, count);
  const counted = setUp(size);
  const atMost = negate(new Totalizer(counted.sink, counted.literals).exceeds(count) as number);
  counted.sink.addClause([atMost]);
  for (const { sink, literals } of [stated, counted]) {
    for (let trial = 0; trial < 5; trial++) {
      shuffle(literals, random);
      const held = sink.closure(literals.slice(0, count));
      expect(literals.slice(count).every((literal) => held?.has(negate(literal)))).toBe(true);
    }
  }
});

test('the watchdog refutes by propagation exactly the partial assignments over its bound', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = createRandom(seed);
    const { sink, literals } = setUp(12);
    const terms = literals.map((literal) => ({ literal, weight: BigInt(1 + random.below(100)) }));
    const bound = BigInt(random.below(500));
    encodeWeightedAtMost(sink, terms, bound);
    for (let trial = 0; trial < 20; trial++) {
      const chosen = terms.filter(() => random.below(2) === 0);
      const sum = chosen.reduce((total, { weight }) => total + weight, 0n);
      expect(sink.closure(chosen.map(({ literal }) => literal)) === undefined).toBe(sum > bound);
    }
  }
});
