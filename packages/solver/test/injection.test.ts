import { fileURLToPath } from 'node:url';
import {
  CONSTRAINT_KINDS,
  checkPipeline,
  createLocalExecutor,
  createServices,
  definePlugin,
  formatPipeline,
  formulaOf,
  parsePipeline,
  resultFrom,
  stage,
} from '@pincer/core';
import { bruteForce, conformance, randomFormula } from '@pincer/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defaultPipeline, Model, plugins, solve } from '../src/index.js';

const formula = formulaOf({
  hard: [[-1, -2]],
  soft: [
    [3, [1]],
    [5, [2]],
    [1, [1, 3, 4]],
  ],
});

/** A search that only records the options and services that it was made with. */
function recorder(more = {}, read = (options, _services) => options) {
  const seen = [];
  const plugin = definePlugin({
    name: 'mine',
    contract: 'search',
    summary: 'Records.',
    understands: CONSTRAINT_KINDS,
    create(options, services) {
      seen.push(read(options, services));
      return { *search() {} };
    },
    ...more,
  });
  return { plugin, seen };
}

/** A built-in engine under another name, which counts its uses. */
function counted(original: string, more = {}) {
  const builtIn = plugins.find(({ name }) => name === original);
  const uses = { count: 0 };
  const create = (options, services) => {
    const engine = builtIn.create(options, services);
    const open = (argument) => {
      uses.count++;
      return engine.open(argument);
    };
    return { estimateWork: () => 1e15, open };
  };
  return { plugin: { ...builtIn, name: 'counted', create, ...more }, uses };
}

/** An executor that has these plugins, and lists the jobs that reach it. */
function elsewhere(known, more = {}) {
  const local = createLocalExecutor(known);
  const jobs = [];
  const place = (name) => (local.place(name) === 'local' ? 'local' : 'remote');
  const run = (job, inbound) => {
    jobs.push(formatPipeline(job.pipeline));
    return local.run(job, inbound);
  };
  return { executor: { ...local, capacity: 2, place, run, ...more }, jobs };
}

describe('the stage default', () => {
  test('is written out beside a plugin, and proves the optimum', async () => {
    for (let seed = 0; seed < 10; seed++) {
      const random = randomFormula(seed);
      const options = { pipeline: 'mine & default', plugins: [recorder().plugin] };
      const result = await solve(random, options);
      expect(result.solution?.cost).toBe(bruteForce(random)?.cost);
      expect(result.status).toMatch(/optimal|infeasible/);
      expect(result.pipeline).toMatch(/^mine & .*core-guided/);
    }
  });

  test('passes its share and limits to its stages', async () => {
    const rules = formulaOf({ hard: [[1, 1000]] });
    expect(defaultPipeline(rules)).toBe('core-guided & probsat(share=0.1)');
    const { pipeline } = await solve(rules, { pipeline: 'default(share=3, work=1000)' });
    expect(pipeline).toBe('repeat(core-guided(share=3) & probsat(share=0.3), times=1, work=1000)');
  });

  test('serves a plugin that resolves it as a search', async () => {
    const create = (_, services) => services.resolve('search', 'default');
    const options = { pipeline: 'mine', plugins: [recorder({ create }).plugin] };
    expect(await solve(formula, options)).toMatchObject({ status: 'optimal', objective: 3 });
  });

  test('a stage that stands for itself is refused', async () => {
    const { plugin } = recorder({ standsFor: () => 'tabu | mine' });
    const solving = solve(formula, { pipeline: 'mine', plugins: [plugin] });
    await expect(solving).rejects.toThrow(/without end/);
  });
});

describe('a string option', () => {
  const options = { label: { type: 'string', default: 'none', help: 'Any text.' } };

  test('keeps any text through the text form, in an option of an option too', () => {
    const unit = fc.constantFrom(...'"\\(),=|& \n7e.', 'true', 'a');
    const property = fc.property(fc.string({ unit }), (label) => {
      const inner = stage('mine', { label });
      const outer = stage('outer', { inner: formatPipeline(inner), next: 1 });
      expect(parsePipeline(formatPipeline(inner))).toEqual(inner);
      expect(parsePipeline(formatPipeline(outer))).toEqual(outer);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.each([
    ['mine(label=007)', /must be text, not 7. Put it in double quotes/],
    ['mine(label="a)', /column 12: expected text with a closing quote/],
    ['mine(label="C:\\x")', /backslash doubled/],
  ])('%s is refused', (text, message) => {
    expect(() => checkPipeline(text, [recorder({ options }).plugin])).toThrow(message);
  });

  test('keeps its stage off an executor that refuses text', async () => {
    const { plugin, seen } = recorder({ options });
    const { executor, jobs } = elsewhere([plugin], { refusesText: true });
    await solve(formula, { pipeline: 'mine(label=./a b)', plugins: [plugin], executor });
    expect([seen, jobs]).toEqual([[{ label: './a b' }], []]);
    await solve(formula, { pipeline: 'mine', plugins: [plugin], executor });
    expect(jobs).toContain('mine');
  });

  test('fails a job from another machine, however deep it stands', async () => {
    const { plugin, seen } = recorder({ options });
    const pipeline = parsePipeline('lagrangian(solver=tabu | mine(label=x))');
    const job = { formula, pipeline, seed: 1, limits: {}, refusesText: true };
    const events = createLocalExecutor([...plugins, plugin]).run(job);
    await expect(resultFrom(events)).rejects.toThrow(/cannot set the string option label of mine/);
    expect(seen).toEqual([]);
  });
});

test.each(['lp(engine=counted)', 'f3(engine=counted)', 'lp-bound(engine=counted)'])(
  '%s uses the engine named, though it expects the most work',
  async (pipeline) => {
    const { plugin, uses } = counted('lp-js');
    await solve(formula, { pipeline: pipeline.replace(/\(.*/, ''), plugins: [plugin] });
    expect(uses.count).toBe(0);
    await solve(formula, { pipeline, plugins: [plugin] });
    expect(uses.count).toBe(1);
  },
);

describe('a replacement', () => {
  test("takes the original's place, with the options that it shares", async () => {
    const options = { harden: { type: 'boolean', help: 'Shared.' } };
    const { plugin, seen } = recorder({ replaces: 'core-guided', options });
    const pipeline = 'core-guided(harden=false, groups=false, work=9)';
    const result = await solve(formula, { pipeline, plugins: [plugin] });
    expect([result.pipeline, seen]).toEqual(['mine(harden=false, work=9)', [{ harden: false }]]);
    expect((await solve(formula, { pipeline: 'core-guided' })).status).toBe('optimal');
  });

  test('is reached by the default pipeline, which then keeps off executors without it', async () => {
    const { plugin, uses } = counted('cdcl', { replaces: 'cdcl' });
    const { executor, jobs } = elsewhere(plugins);
    expect((await solve(formula, { plugins: [plugin], executor })).status).toBe('optimal');
    expect([uses.count, jobs]).toEqual([1, []]);
  });

  test.each([
    ['lp', /mine cannot replace lp: that is a relaxation/],
    ['tabuu', /no plugin named "tabuu". Did you mean "tabu"/],
    ['mine', /the name of another plugin/],
  ])('of %s is refused', (replaces, message) => {
    expect(() => createServices([...plugins, recorder({ replaces }).plugin])).toThrow(message);
  });
});

describe("a user's service", () => {
  class Clock {}
  const injects = ['depth', Clock];
  const read = (_, services) => injects.map((token) => services.get(token));

  test('comes from services or the container, once in a run, and stays on this thread', async () => {
    const { plugin, seen } = recorder({ injects }, read);
    const { executor, jobs } = elsewhere([plugin]);
    const container = { resolve: (Token) => new Token() };
    const given = { plugins: [plugin], services: { depth: 0 }, container, executor };
    await solve(formula, { ...given, pipeline: 'mine & mine' });
    expect([seen[0], jobs]).toEqual([[0, expect.any(Clock)], []]);
    expect(seen[1][1]).toBe(seen[0][1]);
    const model = new Model();
    model.prefer(model.bool('a'));
    await model.solve({ ...given, pipeline: 'mine' });
    expect(seen[2][1]).not.toBe(seen[0][1]);
  });

  test('that is missing stops the run before it starts', async () => {
    const { plugin } = recorder({ injects }, read);
    const options = { pipeline: 'mine', plugins: [plugin], services: { depth: 1 } };
    await expect(solve(formula, options)).rejects.toThrow(/no service "Clock"/);
  });
});

test('conformance hands an LP engine its plugins, options and services', async () => {
  const wrapper = definePlugin({
    name: 'wrapper',
    contract: 'lp-engine',
    summary: 'Another engine.',
    replaces: 'lp-highs',
    options: { suffix: { type: 'string', help: 'The end of its name.' } },
    injects: ['prefix'],
    create: ({ suffix }, services) =>
      services.resolve('lp-engine', services.get('prefix') + suffix),
  });
  const given = { plugins, options: { suffix: 'js' }, services: { prefix: 'lp-' } };
  const [estimates] = conformance(wrapper, given);
  await expect(estimates.run()).resolves.toBeUndefined();
});

test('a replacement from a module serves the stages on other threads', async () => {
  const modules = [fileURLToPath(new URL('fixtures/marked-search.js', import.meta.url))];
  const { stages } = await solve(formula, { pipeline: 'one-flip', modules, threads: 2 });
  expect(new Set(stages.map(({ name }) => name))).toEqual(new Set(['marked']));
  expect(stages.some(({ metrics }) => metrics.threadId > 0)).toBe(true);
});

test.each(['presolve', 'simplex', 'cdcl', 'model', 'dpll'])(
  "a program's own search named %s keeps its name, and the built-in ones still work",
  async (name) => {
    const mine = definePlugin({
      name,
      contract: 'search',
      summary: 'Guesses.',
      create: () => ({
        *search() {
          yield 1;
          return Uint8Array.of(0, 1, 1, 0);
        },
      }),
    });
    const guessed = await solve(formula, { plugins: [mine], pipeline: name });
    expect(guessed).toMatchObject({ status: 'feasible', foundBy: name });
    const pipeline = 'lp | greedy | core-guided';
    expect((await solve(formula, { plugins: [mine], pipeline })).status).toBe('optimal');
    expect(() => createServices([...plugins, mine, { ...mine }])).toThrow(/Two plugins/);
  },
);
