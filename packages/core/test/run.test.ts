import { filter, firstValueFrom, lastValueFrom, NEVER, Subject, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import {
  createLocalExecutor,
  formulaOf,
  observePipeline,
  runPipeline,
  SLICE,
  wait,
} from '../src/index.js';
import { digits, plugins, searchOf, small } from './plugins.js';

const run = (pipeline, options = {}, ...more) =>
  runPipeline(small, pipeline, { plugins: [...plugins, ...more], ...options });

const forever = searchOf('forever', function* () {
  yield new Promise(() => {});
});

test('a run streams its stages, gains and result in order', async () => {
  const events = await lastValueFrom(
    observePipeline(small, 'enumerate', { plugins }).pipe(toArray()),
  );
  expect(events.map(({ type }) => type).join(' ')).toBe(
    'stage-started solution solution solution bound stage-ended result',
  );
  expect(events.at(-1).result).toMatchObject({
    status: 'optimal',
    objective: 3,
    stoppedBy: 'proof',
  });
});

test('values flow from a relaxation to each rounder', async () => {
  expect(await run('halves(chance=0) | (nearest & nearest)')).toMatchObject({ objective: 8 });
  expect((await run('halves')).relaxed.kind).toBe('probabilities');
});

test('a search gets its own copy of the start', async () => {
  const start = digits('10');
  const scribble = searchOf('scribble', function* (context, given) {
    context.note({ first: given[0] });
    given.fill(1);
  });
  const result = await run('scribble', { start }, scribble);
  expect(result).toMatchObject({ assignment: digits('10'), stages: [{ metrics: { first: 1 } }] });
  await expect(run('guess', { start: digits('1') })).rejects.toThrow(/1 values.*2 variables/);
});

test('an endless search stops on stagnation only when it feeds another stage', async () => {
  expect((await run('guess | enumerate')).status).toBe('optimal');
  expect((await run('repeat(guess, times=3)')).stoppedBy).toBe('finished');
  expect((await run('guess', { workLimit: 500 * SLICE })).stoppedBy).toBe('work');
});

test('branches split the work by their shares, and a stage keeps its own limit', async () => {
  const limited = `guess(work=${2 * SLICE})`;
  const { stages } = await run(`guess & guess(share=3) & ${limited}`, { workLimit: 400 * SLICE });
  expect(stages[1].work / stages[0].work).toBeCloseTo(3, 0);
  expect(stages[2].work).toBe(2 * SLICE);
});

// The idle branch's share falls from 1 to 0.06, which over this run leaves it 11% of the work.
test.each([
  ['shifts to a branch whose bound rises', 600_000n, 0.11],
  ['stays even while that bound is under half the best cost', 1n, 0.5],
])('the thread %s', async (_, firstBound, idlePart) => {
  const formula = formulaOf({
    soft: [
      [1e6, [1]],
      [1e6, [-1]],
    ],
  });
  const rising = searchOf('rising', function* (context) {
    for (let bound = firstBound; ; bound++) {
      context.prove(bound);
      yield SLICE;
    }
  });
  const options = { plugins: [...plugins, rising], workLimit: 10_000 * SLICE };
  const { stages } = await runPipeline(formula, 'guess & rising', options);
  expect(stages[0].work / options.workLimit).toBeCloseTo(idlePart, 2);
});

test.each([
  ['keeps its whole share while it is near the best cost', 950n, 0.9, 0.94],
  ['gets twice as much as an idle search while it is half way', 500n, 0.64, 0.67],
  ['gets no more than an idle search while it is far', 1n, 0.49, 0.51],
])('a stage whose bound has stalled %s', async (_, bound, least, most) => {
  const formula = formulaOf({
    soft: [
      [1000, [1]],
      [1000, [-1]],
    ],
  });
  const stalled = searchOf('stalled', function* (context) {
    context.prove(bound);
    for (;;) yield SLICE;
  });
  const options = { plugins: [...plugins, stalled], workLimit: 20_000 * SLICE };
  const { stages } = await runPipeline(formula, 'guess & stalled', options);
  expect(stages[1].work / options.workLimit).toBeGreaterThan(least);
  expect(stages[1].work / options.workLimit).toBeLessThan(most);
});

test.each([
  ['rises to three times its share while the bound is far', 1n, 0.94, 0.97],
  ['keeps to its share while the bound is near', 900n, 0.91, 0.93],
])('a stage that goes on finding better solutions %s', async (_, bound, least, most) => {
  const units = Array.from({ length: 300 }, (_, i) => [1, [i + 1]]);
  const formula = formulaOf({ soft: [...units, [1000, [301]], [1000, [-301]]] });
  const improving = searchOf('improving', function* (context) {
    const values = new Uint8Array(301);
    context.prove(bound);
    for (let variable = 0; ; variable++) {
      context.offer(values.fill(1, 0, variable));
      for (let slice = 0; slice < 100; slice++) yield SLICE;
    }
  });
  const idle = searchOf('idle', function* () {
    for (;;) yield SLICE;
  });
  const options = { plugins: [improving, idle], workLimit: 20_000 * SLICE };
  const { stages } = await runPipeline(formula, 'improving & idle', options);
  expect(stages[0].work / options.workLimit).toBeGreaterThan(least);
  expect(stages[0].work / options.workLimit).toBeLessThan(most);
});

test('the seed and a stage’s place decide its random numbers', async () => {
  const draws = async (seed) => {
    const { stages } = await run('guess & guess', { seed, workLimit: 20 * SLICE });
    return stages.map(({ metrics }) => metrics.draw);
  };
  const first = await draws(1);
  expect(await draws(1)).toEqual(first);
  expect(new Set([...first, ...(await draws(2))]).size).toBe(4);
});

test('a gap ends the run', async () => {
  const bound = searchOf('bound', function* (context) {
    context.prove(2n);
  });
  expect(await run('bound | guess', { gap: 0.4 }, bound)).toMatchObject({ stoppedBy: 'gap' });
});

test('a stage that throws or declines is reported, and the rest go on', async () => {
  const failing = searchOf('failing', function* () {
    yield* wait(Promise.reject(new Error('planted')));
  });
  const picky = searchOf('picky', function* () {}, { declines: () => 'not today' });
  const result = await run('repeat(picky | failing) | enumerate', {}, failing, picky);
  expect(result.status).toBe('optimal');
  expect(result.stages.slice(0, 2)).toMatchObject([
    { outcome: 'declined', message: 'not today' },
    { outcome: 'failed', message: 'planted' },
  ]);
});

test('limits and signals end a wait that would never end', async () => {
  expect((await run('forever', { timeLimit: 0.02 }, forever)).stoppedBy).toBe('time');
  expect((await run('forever(seconds=0.02) | enumerate', {}, forever)).status).toBe('optimal');
  const signal = AbortSignal.timeout(20);
  const result = await run('forever', { signal, start: digits('10') }, forever);
  expect(result).toMatchObject({ stoppedBy: 'signal', objective: 5 });
});

test('unsubscribing ends the tasks', async () => {
  let cleanUp;
  const cleaned = new Promise((resolve) => {
    cleanUp = resolve;
  });
  const tidy = searchOf('tidy', function* (context) {
    try {
      context.offer(digits('00'));
      for (;;) yield SLICE;
    } finally {
      cleanUp('ended');
    }
  });
  const events = observePipeline(small, 'tidy', { plugins: [tidy] });
  await firstValueFrom(events.pipe(filter(({ type }) => type === 'solution')));
  expect(await cleaned).toBe('ended');
});

test.each(['anywhere', 'remote', 'local'])(
  'subproblems placed %s keep their order',
  async (place) => {
    const executor = { ...createLocalExecutor(plugins), capacity: 3, place: () => place };
    const parts = searchOf(
      'parts',
      function* (context) {
        const subproblems = [1n, 2n, 3n, 4n].map((constant) => ({
          formula: { ...small, constant },
          pipeline: 'enumerate',
        }));
        const heard = [];
        const results = yield* context.solveAll(subproblems, (result, index) => {
          heard[index] = result;
        });
        expect(heard).toEqual(results);
        context.note({ costs: Number(results.map(({ objective }) => objective).join('')) });
      },
      { spreads: true },
    );
    expect((await run('parts', { executor }, parts)).stages[0].metrics.costs).toBe(4567);
  },
);

/** An executor that runs nothing, and a promise for the first job that it is handed. */
function idleExecutor() {
  const jobs = new Subject();
  const run = (job) => {
    jobs.next(job);
    return NEVER;
  };
  const executor = { ...createLocalExecutor(plugins), capacity: 2, place: () => 'anywhere', run };
  return { executor, firstJob: firstValueFrom(jobs) };
}

test('a spare copy takes none of this thread while it waits to be launched', async () => {
  const { executor, firstJob } = idleExecutor();
  const patient = searchOf('patient', function* () {
    yield* wait(firstJob);
  });
  expect((await run('patient', { executor }, patient)).work).toBeLessThan(10);
});

test('a lane for subproblems takes none of this thread while it waits to join', async () => {
  const { executor } = idleExecutor();
  const joined = new Subject();
  const hasJoined = firstValueFrom(joined);
  const host = searchOf('host', function* (context) {
    yield* context.lanes('enumerate').run(function* (lane) {
      if (lane.isHere) yield* wait(hasJoined);
      else joined.next();
    });
  });
  const { work } = await run('host', { executor }, { ...host, spreads: true });
  expect(work).toBeLessThan(10);
});
