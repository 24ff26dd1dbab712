import { readFileSync } from 'node:fs';
import { createRandom, formatPipeline, formulaOf, parsePipeline } from '@pincer/core';
import { maxCut, maxDicut } from '@pincer/problems';
import { solve } from '@pincer/solver';
import { bruteForce, randomFormula } from '@pincer/testkit';
import { expect, test } from 'vitest';

const page = readFileSync(new URL('../../docs/approximation.md', import.meta.url), 'utf8');
const unescaped = (cell) => cell.replaceAll('\\|', '|');
const STATED = [...page.matchAll(/^\| (MAX\S*(?: SAT)?) \| `(.*)` \| (0\.\d+) \|/gm)].map(
  ([, kind, pipeline, ratio]) => ({ kind, pipeline: unescaped(pipeline), ratio: Number(ratio) }),
);
/** No ratio is stated for these, but their flows alone should give ¾. */
const WITH_FLOWS = [...page.matchAll(/\| `(yannakakis.*?)` \|/g)].map(([, pipeline]) => ({
  kind: 'MAX SAT',
  pipeline: unescaped(pipeline),
  ratio: 0.75,
}));

const range = (count) => Array.from({ length: count }, (_, i) => i + 1);
const unweighted = (clauses) => formulaOf({ soft: clauses.map((clause) => [1, clause]) });
const ring = (count) => range(count).map((i) => [i, (i % count) + 1]);
const pairs = (count) => range(count).flatMap((i) => range(i - 1).map((j) => [i, j]));
const negated = (clause) => clause.map((literal) => -literal);

/** The gain of a formula is its satisfied weight. */
function ofClauses(formula) {
  const gain = (cost) => Number(formula.softWeight + formula.constant) - cost;
  return { problem: formula, gain, best: gain(Number(bruteForce(formula).cost)) };
}

function ofGraph(problem) {
  const { offset, scale } = problem.formula.objective;
  const best = Number(offset - scale * bruteForce(problem.formula).cost);
  return { problem, gain: (cut) => cut, best };
}

function randomEdges(seed) {
  const random = createRandom(seed);
  const edges = pairs(4 + random.below(7)).filter((_, i) => i === 0 || random.below(2) === 0);
  return edges.map((edge) => [...(random.below(2) ? edge : edge.reverse()), 1 + random.below(9)]);
}

/**
 * After Karloff: the words of 8 bits and even parity, joined when they differ in 6. One bit cuts ¾
 * of the edges, which the relaxation cannot pass, and hyperplanes through the cube cut only ⅔.
 */
function karloffEdges() {
  const ones = (word) => word.toString(2).replaceAll('0', '').length;
  const words = pairs(256).map((pair) => pair.map((word) => word - 1));
  return words.filter(([u, v]) => ones(u) % 2 === 0 && ones(u ^ v) === 6);
}

const randomClauses = (longest) =>
  range(12).map((seed) =>
    randomFormula(seed, {
      variables: 3 + (seed % 7),
      hard: 0,
      soft: 25,
      longest,
      weights: 'small',
    }),
  );

const SHORT_CLAUSES = [
  unweighted([[1]]),
  unweighted([[1], [2], [-1, -2]]),
  unweighted([[1, 2], [1, -2], [-1, 2], [-1, -2], [3]]),
  unweighted([...ring(5), ...ring(5).map(negated)]),
  unweighted([...ring(5).map(negated), ...range(5).map((i) => [i])]),
];
/** One of k is wanted and no two, so the LP is content with 1/k for each. */
const oneOf = (k) =>
  formulaOf({ soft: [[k * k, range(k)], ...pairs(k).map((pair) => [1, negated(pair)])] });
const oneAgainstUnits = (k) =>
  formulaOf({ soft: [[100, range(k)], ...range(k).map((i) => [1, [-i]])] });

const karloff = karloffEdges();
const INPUTS = {
  'MAX SAT': [
    ...SHORT_CLAUSES,
    ...[3, 5, 10].flatMap((k) => [oneOf(k), oneAgainstUnits(k)]),
    ...randomClauses(5),
  ].map(ofClauses),
  'MAX-2-SAT': [...SHORT_CLAUSES, ...randomClauses(2)].map(ofClauses),
  'MAX-CUT': [
    ...[ring(3), ring(4), ring(5), ...range(12).map(randomEdges)].map((e) => ofGraph(maxCut(e))),
    { problem: maxCut(karloff), gain: (cut) => cut, best: 0.75 * karloff.length },
  ],
  'MAX-DICUT': [[[1, 2]], ring(3), ring(5), pairs(6), ...range(12).map(randomEdges)].map((arcs) =>
    ofGraph(maxDicut(arcs)),
  ),
};

/** Every way through a pipeline's branches, as a list of stages. */
function chainsOf(pipeline) {
  if (pipeline.parallel) return pipeline.parallel.flatMap(chainsOf);
  if (!pipeline.sequence) return [[formatPipeline(pipeline)]];
  const extend = (heads, step) =>
    heads.flatMap((head) => chainsOf(step).map((tail) => [...head, ...tail]));
  return pipeline.sequence.reduce(extend, [[]]);
}

/** Exact, but for hyperplanes on long clauses, where it is the mean of the trials. */
async function expectationOf(problem, chain) {
  const pipeline = chain.filter((stage) => stage !== 'conditional').join(' | ');
  const { stages } = await solve(problem, { pipeline, workLimit: 1e10 });
  for (const { message } of stages) expect(message).toBeUndefined();
  const { expectedObjective, expected, mean } = stages.at(-1).metrics;
  return expectedObjective ?? expected ?? mean;
}

test('the page states 14 ratios, and names 3 pipelines with flows', () => {
  expect([STATED.length, WITH_FLOWS.length]).toEqual([14, 3]);
});

test.each([...STATED, ...WITH_FLOWS])(
  '$pipeline expects $ratio of the optimum of $kind',
  async ({ kind, pipeline, ratio }) => {
    for (const { problem, gain, best } of INPUTS[kind]) {
      const gains = [];
      for (const chain of chainsOf(parsePipeline(pipeline))) {
        gains.push(gain(await expectationOf(problem, chain)));
      }
      expect(Math.max(...gains) / best).toBeGreaterThanOrEqual(ratio - 1e-9);
      const { objective } = await solve(problem, { pipeline, workLimit: 1e10 });
      expect(gain(objective) / best).toBeGreaterThanOrEqual(ratio);
    }
  },
);
