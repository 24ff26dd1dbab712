import { readProblem, verifySolution, writeProblem } from '@pincer/problems';
import { conformance } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { element, Model, not, plugins, solve } from '../dist/index.js';
import { CONSTRUCTS, randomConstruct } from './random-construct.js';
import { randomModel } from './random-model.js';

const read = (model, options) => readProblem(JSON.stringify(model), { plugins, ...options });

/** The file's optimum has the model's objective at each priority, and so have its conversions. */
async function checkTrips(model, place) {
  const answer = await model.solve();
  const problem = await read(model);
  const direct = await solve(problem);
  expect(direct.status, place).toBe(answer.status);
  if (direct.solution) {
    const { levels } = problem.describe(direct.solution.assignment);
    expect(answer.levels, place).toMatchObject(levels);
    if (levels.length === 1) expect(direct.objective, place).toBe(answer.objective);
    const verdict = verifySolution(problem, JSON.stringify(answer));
    expect(verdict, place).toEqual({ valid: true, objective: direct.exact.objective });
  }
  for (const format of ['wcnf', 'opb']) {
    const text = [...writeProblem(problem, format)].join('');
    const { status, exact, assignment } = await solve(await readProblem(text, { format }));
    expect([status, exact], `${place}, ${format}`).toEqual([direct.status, direct.exact]);
    if (!assignment) continue;
    const digits = `v ${assignment.subarray(0, problem.size).join('')}`;
    expect(verifySolution(problem, digits).objective, `${place}, ${format}`).toBe(exact.objective);
  }
}

test('random models have one optimum through JSON, WCNF and OPB', async () => {
  const seeds = Number(process.env.MODEL_SEEDS ?? 24);
  for (let seed = 0; seed < seeds; seed++)
    await checkTrips(randomModel(seed).model, `seed ${seed}`);
  for (const kind of Object.keys(CONSTRUCTS)) {
    for (let seed = 0; seed < seeds / 12; seed++) {
      const { model, rule, cost } = randomConstruct(kind, seed);
      await checkTrips(model.require(rule.built).maximize(cost.built), `${kind}, seed ${seed}`);
    }
  }
});

function lunch() {
  const model = new Model();
  const [dish, extra] = [model.choice('dish', [0, 1]), model.integer('extra', 0, 2)];
  model.require(not(dish.is(0)), { label: 'no <soup>' }).minimize(element(extra, [3, dish, 2]));
  return model;
}

describe('the format', () => {
  const samples = [{ text: JSON.stringify(lunch(), null, 1), optimum: 1 }];
  for (const { name, run } of conformance(
    plugins.find(({ name }) => name === 'model'),
    { samples },
  ))
    test(name, run);
});

test("a wrong solution is refused in the model's own terms", async () => {
  const problem = await read(lunch());
  const reasonFor = (text) => verifySolution(problem, text).reason;
  expect(reasonFor('{"values":{"dish":0,"extra":1}}')).toBe('it breaks "no <soup>"');
  expect(reasonFor('{"values":{"dish":1,"extra":3}}')).toBe('"extra" cannot be 3');
  expect(reasonFor('{"values":{"dish":1}}')).toBe('"extra" has no value');
  expect(reasonFor('{"values":{"dish":1,"extra":0},"objective":1}')).toMatch(/true one is 3/);
  for (const digits of ['0111', '1100']) expect(reasonFor(`v ${digits}`)).toMatch(/no value/);
});

test('a broken file is refused with its line', async () => {
  const lines = JSON.stringify(lunch(), null, 1).split('\n');
  const at = lines.findIndex((line) => line.includes('"op": "element"'));
  const broken = (line) =>
    readProblem(lines.with(at, line).join('\n'), { plugins, name: 'm.json' });
  await expect(broken('"op": "elephant",')).rejects.toThrow(
    new RegExp(`^m.json:${at}: expressions\\[\\d\\]: op must`),
  );
  await expect(broken('"op" "element",')).rejects.toThrow(
    new RegExp(`^m.json:${at + 1}: This is not valid JSON`),
  );
  await expect(read(await lunch().solve())).rejects.toThrow(/not "pincer-answer"/);
});

test('priorities too far apart to hold give no false proof, and no file', async () => {
  const model = new Model();
  const flags = model.bools('x', 6);
  for (const [priority, flag] of flags.entries()) {
    model.require(flag).minimize(flag.times(1e6).plus(flags[0]), { priority });
  }
  const warnings = [];
  const problem = await read(model, { onWarning: (message) => warnings.push(message) });
  expect(warnings.join()).toMatch(/weighs 6 priorities into one/);
  expect((await solve(problem)).status).toBe('feasible');
  expect(() => writeProblem(problem, 'wcnf')).toThrow(/rounded/);
});
