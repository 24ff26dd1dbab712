import { subtourCuts } from '@pincer/constraints';
import { ALWAYS, createRandom, FormulaBuilder, literalOf, runPipeline } from '@pincer/core';
import { bruteForce } from '@pincer/testkit';
import { expect, test } from 'vitest';

/** One-way arcs, loops and shared literals, with side rules that refuse some of the cycles. */
function randomTour(seed) {
  const random = createRandom(seed);
  const vertexCount = 3 + random.below(4);
  const arcCount = 14;
  const builder = new FormulaBuilder(arcCount);
  const anyLiteral = () => literalOf(random.below(arcCount), random.below(2) === 0);
  const from = Int32Array.from({ length: arcCount }, (_, arc) => arc % vertexCount);
  const to = from.map((vertex) => (vertex + 1 + random.below(vertexCount)) % vertexCount);
  const used = from.map((_, arc) => (random.below(15) === 0 ? anyLiteral() : literalOf(arc)));
  builder.addGlobal({ kind: 'circuit', guard: ALWAYS, vertexCount, from, to, used });
  for (let rule = random.below(3); rule > 0; rule--) builder.addHard([anyLiteral(), anyLiteral()]);
  const values = Array.from(from, () => random.below(5));
  return builder.addRow({ columns: [...values.keys()], values, upper: 2 * vertexCount }).build();
}

test('a directed circuit with side rules is solved exactly when it has a solution', async () => {
  const verdicts = [];
  for (let seed = 0; seed < 150; seed++) {
    const formula = randomTour(seed);
    const pipeline = `subtour-cuts(parity=${seed % 2 === 0})`;
    const { status } = await runPipeline(formula, pipeline, { plugins: [subtourCuts()] });
    expect(status, `seed ${seed}`).toBe(bruteForce(formula) ? 'optimal' : 'infeasible');
    verdicts.push(status);
  }
  expect(verdicts.filter((status) => status === 'optimal').length).toBeGreaterThan(30);
  expect(verdicts.filter((status) => status === 'infeasible').length).toBeGreaterThan(30);
});
