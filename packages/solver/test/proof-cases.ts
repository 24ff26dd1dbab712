import { createRandom, definePlugin } from '@pincer/core';
import { readProblem } from '@pincer/problems';
import { SatSolver } from '@pincer/sat';
import { solve } from '../src/index.js';

/** `PROOF_SEEDS=5000` runs that many formulas in each property, in place of the few of a quick run. */
export const seedsFor = (few) =>
  Array.from({ length: Number(process.env.PROOF_SEEDS ?? few) }, (_, i) => i + 1);

const WEIGHTS = [
  () => 1n,
  (random) => BigInt(1 + random.below(9)),
  (random) => BigInt(1 + random.below(9)) * 10n ** BigInt(random.below(7)),
  (random) => (BigInt(random.below(4)) << 62n) + BigInt(random.below(9)),
];

/**
 * WCNF with hard and soft clauses in any order. Some files are packings, which have at-most-one
 * groups, and some have equivalences or gates. Any may have units, tautologies, repeated literals
 * and clauses, empty soft clauses and weights of 0.
 */
export function randomFile(seed, mostVariables) {
  const random = createRandom(seed);
  const count = 1 + random.below(mostVariables);
  const weight = WEIGHTS[random.below(WEIGHTS.length)];
  const variable = () => 1 + random.below(count);
  const literal = () => variable() * (random.below(2) ? 1 : -1);
  const clause = (length) => Array.from({ length }, literal);
  const lines = [];
  const add = (mark, literals) =>
    lines.splice(random.below(lines.length + 1), 0, [mark, ...literals, 0].join(' '));
  const times = (most, action) => Array.from({ length: random.below(most + 1) }, action);

  const family = random.below(4);
  if (family === 0) {
    times(count, () => {
      const group = [...new Set(times(6, variable))];
      for (const a of group) for (const b of group) if (a < b) add('h', [-a, -b]);
    });
    for (let i = 1; i <= count; i++) add(weight(random), [i]);
  } else if (family === 1) {
    times(count >> 1, () => {
      const [a, b, c] = clause(3);
      const other = random.below(2) ? b : c;
      for (const part of [
        [-a, b],
        [-a, other],
        [a, -b, -other],
      ])
        add('h', part);
    });
  }
  const hardCount = family === 2 ? 4 * count + random.below(count) : random.below(2 * count);
  for (let i = 0; i < hardCount; i++) add('h', clause(family === 2 ? 3 : 2 + random.below(3)));
  times(2, () => add('h', clause(random.below(100) === 0 ? 0 : 1)));
  times(family === 3 ? 5 * count : count, () => {
    const literals = clause(random.below(40) === 0 ? 0 : 1 + random.below(3));
    add(random.below(40) === 0 ? 0 : weight(random), literals);
    if (random.below(10) === 0) add(weight(random), literals.reverse());
  });
  return `${lines.join('\n')}\n`;
}

/** The built-in solver with short intervals, so that a small formula meets every technique. */
export const restless = definePlugin({
  name: 'restless',
  contract: 'sat-engine',
  summary: 'Reduces, vivifies, eliminates and restarts all the time.',
  create: () => ({
    canTrace: true,
    *open(tracer) {
      return new SatSolver(0, 'alternating', {
        reduceInterval: 3,
        restartInterval: 4,
        rephaseInterval: 20,
        modeInterval: 10,
        vivifyEffort: 2,
        eliminateInterval: 4,
        eliminateDelay: 0,
        chronoLimit: 3,
        onLearn: (literals, size) => tracer?.onLearn(literals, size),
        onDelete: (literals, size) => tracer?.onDelete(literals, size),
      });
    },
  }),
});

export async function solveWithProof(source, options = {}) {
  const problem =
    typeof source === 'string' ? await readProblem(source, { format: 'wcnf' }) : source;
  const pieces = [];
  const result = await solve(problem, { ...options, proof: (bytes) => pieces.push(bytes) });
  return { problem, result, proof: Buffer.concat(pieces).toString() };
}
