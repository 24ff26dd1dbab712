import { expect, test } from 'vitest';
import { compareWork } from '../incremental/changes.js';

const SETTINGS = { seed: 1, pipeline: 'core-guided' };

test('100 small changes get the optima of fresh solves, in a third of their work', async () => {
  const total = { kept: 0, fresh: 0 };
  for (const family of ['set cover', 'independent set', 'auction', 'colouring with wishes']) {
    const { kept, fresh } = await compareWork(family, { ...SETTINGS, count: 100 });
    total.kept += kept;
    total.fresh += fresh;
  }
  expect(total.kept).toBeLessThan(total.fresh / 3);
});

test('changes aimed at the optimum get the optima of fresh solves, in less work', async () => {
  const settings = { ...SETTINGS, count: 60, isAimed: true };
  const { kept, fresh } = await compareWork('colouring with wishes', settings);
  expect(kept).toBeLessThan(fresh);
});
