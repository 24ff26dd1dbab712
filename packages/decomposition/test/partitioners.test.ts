import { createRandom, createServices, type Formula, formulaOf } from '@pincer/core';
import { conformance } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { hypergraph, randomParts } from '../src/index.js';
import { blockFormula } from './formulas.js';

const services = createServices([hypergraph, randomParts]);
const PAPER_BLOCKS = { blocks: 10, variables: 50, clauses: 500 };

function measure(name: string, formula: Formula, parts: number) {
  const metrics = { shared: Number.NaN, work: 0 };
  const note = (noted: Record<string, number>) => void Object.assign(metrics, noted);
  const partitioner = services.resolve('partitioner', name);
  for (const work of partitioner.partition(
    { formula, random: createRandom(1), note },
    parts,
    0.1,
  )) {
    metrics.work += work as number;
  }
  return metrics;
}

for (const { name, run } of [
  ...conformance(hypergraph, { formulas: 40 }),
  ...conformance(randomParts),
]) {
  test(name, run);
}

test.each([5, 10, 15])('hypergraph finds planted blocks with %i common variables', (common) => {
  for (const seed of [1, 2]) {
    const formula = blockFormula(seed, { ...PAPER_BLOCKS, common });
    expect(measure('hypergraph', formula, 10).shared).toBe(common);
  }
});

test('hypergraph shares far fewer variables of a random formula than random-parts', () => {
  const formula = blockFormula(1, { blocks: 1, variables: 200, clauses: 600, common: 0 });
  const baseline = measure('random-parts', formula, 2).shared;
  expect(measure('hypergraph', formula, 2).shared).toBeLessThan(0.7 * baseline);
});

test('the work of hypergraph grows in step with the formula', () => {
  const workAt = (blocks: number) =>
    measure('hypergraph(tries=1)', blockFormula(1, { ...PAPER_BLOCKS, blocks, common: 5 }), 2).work;
  expect(workAt(200)).toBeLessThan(12 * workAt(20));
});

test('enormous clauses and a variable in every clause cost hypergraph linear work', () => {
  const all = Array.from({ length: 20_000 }, (_, i) => i + 2);
  const formula = formulaOf({ hard: [all, all.map((x) => -x), ...all.map((x) => [1, x])] });
  expect(measure('hypergraph', formula, 4).work).toBeLessThan(500 * formula.literals.length);
});
