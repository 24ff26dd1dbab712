import { expect, test } from 'vitest';
import { definePlugin, formulaOf, runPipeline, SLICE, wait } from '../src/index.js';

async function orderOfSteps(waits: boolean) {
  const order: string[] = [];
  const plugins = ['left', 'right'].map((name) =>
    definePlugin({
      name,
      contract: 'search',
      summary: 'Notes each of its steps.',
      create: () => ({
        *search() {
          if (waits && name === 'left') yield* wait(Promise.resolve());
          for (;;) {
            order.push(name);
            yield SLICE;
          }
        },
      }),
    }),
  );
  const formula = formulaOf({ soft: [[1, [1]]] });
  await runPipeline(formula, 'left & right', { plugins, workLimit: 20 * SLICE });
  return order;
}

test('under a work limit, loading code does not change the order of steps', async () => {
  const order = await orderOfSteps(false);
  expect(new Set(order).size).toBe(2);
  expect(await orderOfSteps(true)).toEqual(order);
});
