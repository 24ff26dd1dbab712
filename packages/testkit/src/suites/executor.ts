import {
  type Executor,
  formulaOf,
  isPincerError,
  type Job,
  type JobUpdate,
  type Probabilities,
  parsePipeline,
  type RunEvent,
  resultFrom,
  runPipeline,
  SLICE,
} from '@pincer/core';
import { filter, firstValueFrom, lastValueFrom, of, Subject, tap, toArray } from 'rxjs';
import { plugins } from '../probes.js';
import { randomFormula } from '../random-formula.js';
import { type Check, ensure } from '../subject.js';
import { checkAgainstOptimum } from '../trial.js';

/** All false costs 5, and the optimum, 2, is all true. */
const formula = formulaOf({
  soft: [
    [5, [1]],
    [2, [-1]],
  ],
});
const optimum = { assignment: Uint8Array.of(1), cost: 2n, foundBy: 'elsewhere' };

function jobOf(pipeline: string, changes?: Partial<Job>): Job {
  return { formula, pipeline: parsePipeline(pipeline), seed: 1, limits: {}, ...changes };
}

const CHECKS: Record<string, (executor: Executor) => Promise<void>> = {
  async 'runs more jobs than it has room for, each to its own right answer'(executor) {
    const formulas = Array.from({ length: 24 }, (_, seed) => randomFormula(seed));
    const results = await Promise.all(
      formulas.map((each) => resultFrom(executor.run(jobOf('probe-exact', { formula: each })))),
    );
    for (const [i, result] of results.entries()) checkAgainstOptimum(formulas[i], result, true);
  },

  async 'streams events, with the result last'(executor) {
    const events = await lastValueFrom(executor.run(jobOf('probe-exact')).pipe(toArray()));
    const types = events.map((event) => event.type).join();
    ensure(types === 'stage-started,solution,bound,stage-ended,result', `It sent ${types}.`);
  },

  async 'keeps to limits'(executor) {
    for (const [limits, reason] of [
      [{ work: SLICE }, 'work'],
      [{ seconds: 0.05 }, 'time'],
    ] as const) {
      const { stoppedBy } = await resultFrom(executor.run(jobOf('probe-idle', { limits })));
      ensure(stoppedBy === reason, `A limit on ${reason} ended as ${stoppedBy}.`);
    }
  },

  async 'passes on the seed'(executor) {
    const draw = async (seed: number): Promise<number> => {
      const job = jobOf('probe-idle', { seed, limits: { work: SLICE } });
      return (await resultFrom(executor.run(job))).stages[0].metrics.draw;
    };
    const [first, again, other] = [await draw(1), await draw(1), await draw(2)];
    ensure(first === again && first !== other, 'The seed does not decide the random numbers.');
  },

  async 'carries a value in, and a value out'(executor) {
    const job = jobOf('probe-probabilities', { input: optimum.assignment });
    const { solution, relaxed } = await resultFrom(executor.run(job));
    ensure(solution?.cost === 2n, 'The input was lost.');
    ensure((relaxed as Probabilities).probabilities instanceof Float64Array, 'No value came back.');
  },

  async 'delivers solutions and bounds, sent before or after the job starts'(executor) {
    const updates: JobUpdate[] = [
      { type: 'solution', solution: optimum },
      { type: 'bound', lowerBound: 2n, provedBy: 'elsewhere' },
    ];
    const later = new Subject<JobUpdate>();
    const sendOnStart = tap<RunEvent>(({ type }) => {
      if (type === 'stage-started') for (const update of updates) later.next(update);
    });
    const runs = [
      executor.run(jobOf('probe-idle'), of(...updates)),
      executor.run(jobOf('probe-idle'), later).pipe(sendOnStart),
    ];
    for (const events of runs) {
      const { status, provedBy } = await resultFrom(events);
      ensure(status === 'optimal' && provedBy === 'elsewhere', 'An update did not arrive.');
    }
  },

  async 'ends a job with its best answer when told to stop'(executor) {
    const inbound = new Subject<JobUpdate>();
    const events = executor.run(jobOf('probe-idle'), inbound).pipe(
      tap(({ type }) => {
        if (type === 'solution') inbound.next({ type: 'stop' });
      }),
    );
    const { solution, stoppedBy } = await resultFrom(events);
    ensure(solution?.cost === 5n && stoppedBy === 'signal', 'The stop lost the answer.');
  },

  async 'frees the place of an abandoned job'(executor) {
    for (let i = 0; i <= executor.capacity; i++) {
      const events = executor.run(jobOf('probe-idle'));
      await firstValueFrom(events.pipe(filter(({ type }) => type === 'solution')));
    }
    checkAgainstOptimum(formula, await resultFrom(executor.run(jobOf('probe-exact'))), true);
  },

  async 'reports a stage that throws, and goes on'(executor) {
    const result = await resultFrom(executor.run(jobOf('probe-failing | probe-exact')));
    ensure(result.stages[0].message === 'planted fault', 'The failure was not reported.');
    checkAgainstOptimum(formula, result, true);
  },

  async 'refuses a bad job with a typed error, and takes the next'(executor) {
    const error = await resultFrom(executor.run(jobOf('no-such-plugin'))).catch((cause) => cause);
    ensure(isPincerError(error) && error.message.includes('no-such-plugin'), 'No clear error.');
    checkAgainstOptimum(formula, await resultFrom(executor.run(jobOf('probe-exact'))), true);
  },

  async 'serves the branches of a run'(executor) {
    const result = await runPipeline(formula, 'probe-idle & probe-exact', { plugins, executor });
    checkAgainstOptimum(formula, result, true);
  },
};

/**
 * The checks of the `Executor` contract. `open` makes a fresh executor that can run the plugins of
 * the module `@pincer/testkit/probes`; each check closes the one that it opened.
 */
export function executorConformance(open: () => Executor | Promise<Executor>): Check[] {
  return Object.entries(CHECKS).map(([name, check]) => ({
    name,
    async run() {
      const executor = await open();
      try {
        await check(executor);
      } finally {
        await executor.close();
      }
    },
  }));
}
