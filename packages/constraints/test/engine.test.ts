import { bruteForce, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';
import { ENGINE_KINDS } from '../src/index.js';
import { createAudit } from './audit.js';
import { minimize, SHORT_INTERVALS } from './harness.js';

const SEEDS = Number(process.env.ENGINE_SEEDS ?? 300);

test.each(ENGINE_KINDS)(
  'with %s, optima agree with enumeration and every reason is sound',
  (kind) => {
    const { audit, counts } = createAudit();
    for (let seed = 0; seed < SEEDS; seed++) {
      const formula = randomModel(seed, { kinds: [kind, kind], rows: seed % 4 });
      const options = { ...SHORT_INTERVALS, audit, eagerRange: seed % 3 === 0 ? 10 : 0 };
      expect(minimize(formula, options).cost, `seed ${seed}`).toBe(bruteForce(formula)?.cost);
    }
    expect(counts.LinearPropagator).toBeGreaterThan(SEEDS);
  },
);
