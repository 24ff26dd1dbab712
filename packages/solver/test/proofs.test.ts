import { checkProof } from '@pincer/checker';
import { createRandom, definePlugin, problemOf } from '@pincer/core';
import { maxCut, maxSat, readProblem, writeProblem } from '@pincer/problems';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { describe, expect, it } from 'vitest';
import { solve } from '../src/index.js';
import { randomFile, restless, seedsFor, solveWithProof } from './proof-cases.js';

/** Two triangles of conflicts, with a vertex in common. The optimum is 7. */
const BOW_TIE = `h -1 -2 0\nh -1 -3 0\nh -2 -3 0\nh -3 -4 0\nh -3 -5 0\nh -4 -5 0
1 1 0\n2 2 0\n4 3 0\n2 4 0\n3 5 0\n`;

function randomPipeline(seed) {
  const random = createRandom(seed);
  const flags = ['stratify', 'harden', 'minimize', 'exhaust', 'groups'];
  const options = flags.map((flag) => `${flag}=${random.below(4) > 0}`);
  const prover = `core-guided(${options}, engine=${random.below(3) ? 'restless' : 'cdcl'})`;
  const pipelines = [
    'default',
    prover,
    `simplify | ${prover}`,
    `weighting(work=2e4) | simplify | simplify | ${prover}`,
    `weighting(work=2e4) | ${prover}`,
    `${prover} & core-guided(engine=restless) & weighting(share=0.1)`,
    `core-guided(work=3000) | ${prover}`,
  ];
  return pipelines[random.below(pipelines.length)];
}

/** The checker must find just what the result says, and no stage may have failed. */
async function expectToCheck(file, { result, proof }, options) {
  const label = `${result.pipeline} on\n${file}`;
  expect(
    result.stages.filter(({ outcome }) => outcome === 'failed'),
    label,
  ).toEqual([]);
  const { lower, upper } = await checkProof(file, proof, options).catch((error) => {
    throw new Error(`${error.message} with ${label}`);
  });
  expect(lower === 'infeasible' ? null : `${lower}`, label).toBe(result.exact.certifiedBound);
  expect(upper, label).toBe(result.solution?.cost);
  return lower;
}

describe('a run with a proof', () => {
  it('certifies the optimum that brute force finds, or that there is none', async () => {
    const statuses = new Set();
    for (const seed of seedsFor(500)) {
      const file = randomFile(seed, 12);
      const run = await solveWithProof(file, {
        pipeline: randomPipeline(seed),
        plugins: [restless],
      });
      const optimum = bruteForce(run.problem.formula)?.cost ?? 'infeasible';
      expect(await expectToCheck(file, run), `seed ${seed}`).toBe(optimum);
      statuses.add(run.result.status);
    }
    expect([...statuses].sort()).toEqual(['infeasible', 'optimal']);
  });

  it('leaves a valid proof on hundreds of variables, wherever it is stopped', async () => {
    const statuses = new Set();
    for (const seed of seedsFor(150)) {
      const file = randomFile(seed, seed % 3 === 0 ? 300 : 80);
      const workLimit = Math.round(10 ** (3.5 + (seed % 13) / 4));
      const options = { pipeline: randomPipeline(seed), plugins: [restless], workLimit };
      const run = await solveWithProof(file, options);
      await expectToCheck(file, run);
      statuses.add(run.result.status);
    }
    expect([...statuses].sort()).toEqual(['feasible', 'infeasible', 'optimal', 'unknown']);
  });

  it('is about the WCNF that writeProblem gives, for a formula made in code', async () => {
    for (let seed = 1; seed <= 60; seed++) {
      const problem = problemOf(randomFormula(seed));
      const file = [...writeProblem(problem, 'wcnf')].join('');
      const lower = await expectToCheck(file, await solveWithProof(problem));
      expect(lower).toBe(bruteForce(problem.formula)?.cost ?? 'infeasible');
    }
  });

  it.each([
    ['wcnf', 'p wcnf 2 4 9\n9 1 2 0 3 -1 0\nc note\n2 -2\n-2 0\n4 1 -2 0\n', 3n],
    ['cnf', 'p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n%\n0\n', 1n],
    ['sat', 'p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n', 'infeasible'],
    ['sat', 'p cnf 3 2\r\n1 2 0\r\n-1 2 0\r\n', 0n],
    ['wcnf', '', 0n],
  ])('covers the format %s: %j', async (format, file, lower) => {
    const run = await solveWithProof(await readProblem(file, { format }));
    expect(await expectToCheck(file, run, { format })).toBe(lower);
  });

  it("gives the certified bound in the user's terms", async () => {
    const { result } = await solveWithProof(`c pincer objective: maximize 12.5 - cost\n${BOW_TIE}`);
    expect(result).toMatchObject({ objective: 5.5, bound: 5.5, certifiedBound: 5.5 });
  });

  it('keeps an uncertified bound apart, and goes on until it is certified', async () => {
    const alone = await solveWithProof(BOW_TIE, { pipeline: 'branch-and-bound' });
    expect(alone.result).toMatchObject({ status: 'optimal', bound: 7, certifiedBound: 0 });
    await expectToCheck(BOW_TIE, alone);
    const both = await solveWithProof(BOW_TIE, { pipeline: 'branch-and-bound | core-guided' });
    expect(both.result).toMatchObject({ certifiedBound: 7, stoppedBy: 'proof' });
    await expectToCheck(BOW_TIE, both);
  });

  it('logs on the calling thread, while other threads search', async () => {
    const pipeline = 'weighting & core-guided';
    const run = await solveWithProof(BOW_TIE, { threads: 2, pipeline });
    expect(await expectToCheck(BOW_TIE, run)).toBe(7n);
  });

  it('ends its proof when a signal stops it', async () => {
    const run = await solveWithProof(BOW_TIE, { signal: AbortSignal.abort() });
    expect(await expectToCheck(BOW_TIE, run)).toBe(0n);
  });

  it('searches just as it does without one', async () => {
    const file = randomFile(9, 200);
    const options = { pipeline: 'core-guided', workLimit: 1e6 };
    const { problem, result } = await solveWithProof(file, options);
    const plain = await solve(problem, options);
    expect([plain.work, plain.exact.bound]).toEqual([result.work, result.exact.bound]);
    expect(plain).not.toHaveProperty('certifiedBound');
  });

  it('keeps its answer when the proof cannot be written', async () => {
    const proof = () => {
      throw new Error('the disk is full');
    };
    const result = await solve(await readProblem(BOW_TIE), { proof });
    expect(result.objective).toBe(7);
    expect(result).not.toHaveProperty('certifiedBound');
  });
});

describe('a proof is refused before the run', () => {
  const mute = definePlugin({
    name: 'mute',
    contract: 'sat-engine',
    summary: 'Cannot trace.',
    create: () => ({ open: () => expect.unreachable() }),
  });
  const clauses = { hard: [[1]] };

  it.each([
    ['a cut', () => maxCut([[1, 2]]), {}, /only clause files/],
    ['rows', () => readProblem('min: +1 x1 ;\n+2 x1 +3 x2 >= 2 ;\n'), {}, /only clause files/],
    ['a decimal weight', () => maxSat({ soft: [[0.5, [1]]] }), {}, /whole numbers/],
    ['a negative weight', () => readProblem('h 1 2 0\n-3 1 2 0\n'), {}, /whole numbers/],
    ['an exponent', () => readProblem('h 1 2 0\n1e3 1 0\n'), {}, /not plain digits/],
    ['a path', () => clauses, { proof: 'out.pbp' }, /must be a function/],
    [
      'an engine that cannot log',
      () => clauses,
      { plugins: [mute], pipeline: 'core-guided(engine=mute)' },
      /mute cannot log/,
    ],
  ])('for %s', async (_, make, options, message) => {
    const run = solve(await make(), { proof: () => expect.unreachable(), ...options });
    await expect(run).rejects.toMatchObject({
      code: 'usage',
      message: expect.stringMatching(message),
    });
  });
});
