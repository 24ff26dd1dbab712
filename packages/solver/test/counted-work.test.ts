import { expect, test } from 'vitest';
import { solve } from '../dist/index.js';
import { family, packing } from './families.js';

/** One search's luck varies with any change, so each row sums over several formulas. */
const SEEDS = [1, 2, 3, 4, 5, 6];
const HEADROOM = 1.25;

const ksat = (options) => family('ksat', options);

// The last column is the work that was measured. A change that moves it updates it, and says why.
test.each([
  ['refuting 3-SAT', 'core-guided', ksat({ variables: 150, clauses: 750, hard: 750 }), 1.5e7],
  [
    'partial MAX-3-SAT',
    'core-guided',
    ksat({ variables: 60, clauses: 290, hard: 170, maxWeight: 9 }),
    4.2e7,
  ],
  ['a packing', 'simplify | core-guided', packing(200, 500), 4.6e7],
  ['dense MAX-3-SAT', 'branch-and-bound', ksat({ variables: 40, clauses: 400 }), 4e7],
  ['a dense cut', 'branch-and-bound', family('graph', { vertices: 40, edges: 300 }), 4.5e7],
  ['planted 3-SAT', 'weighting', ksat({ variables: 1000, clauses: 4000, planted: true }), 1.2e6],
  [
    'blocks',
    'lagrangian',
    family('block', { blocks: 5, variables: 20, clauses: 150, shared: 3 }),
    6.6e7,
  ],
  ['a sparse cut', 'sdp', family('graph', { vertices: 400 }), 3.9e6],
  ['a cycle', 'subtour-cuts', family('hamiltonian', { vertices: 300 }), 3e6],
])('on %s, `%s` takes little more work than it did', async (_, pipeline, problemFor, measured) => {
  const ceiling = HEADROOM * measured;
  let total = 0;
  for (const seed of SEEDS) {
    const { work, stoppedBy } = await solve(problemFor(seed), { pipeline, workLimit: ceiling });
    // A search that gives up early is not a faster one. A relaxation ends with no proof.
    expect(stoppedBy, `seed ${seed}`).toBe(pipeline === 'sdp' ? 'finished' : 'proof');
    total += work;
  }
  expect(Math.round(total)).toBeLessThan(ceiling);
});
