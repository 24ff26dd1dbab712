import { randomUUID } from 'node:crypto';
import { createLocalExecutor, resultFrom } from '@pincer/core';
import { generate, subtourCuts } from '@pincer/problems';
import { randomModel } from '@pincer/testkit';
import { of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { decode } from '../dist/codec.js';
import { bodySchema } from '../dist/protocol.js';
import { Ticket } from '../dist/ticket.js';
import { client, coordinator, formula, jobOf, server, worker } from './queue.js';
import { hasRedis } from './redis.js';

const kinds = ['all-different', 'no-overlap', 'cumulative', 'circuit'];

test('a worker of version 0.1.0 refuses a job with structure, and takes one without', () => {
  const known = { formula: true, pipeline: true, input: true, seed: true, limits: true };
  const released = bodySchema.pick({ ...known, feedsAnother: true });
  const isTaken = (job) => released.safeParse(decode(new Ticket(job).body)).success;
  expect(isTaken(jobOf('probe-idle'))).toBe(true);
  expect(isTaken(jobOf('probe-idle', { formula: randomModel(1, { kinds }) }))).toBe(false);
});

describe.skipIf(!hasRedis)('a formula with structure', () => {
  test('crosses the queue whole', async () => {
    const { url } = await server();
    let received;
    const run = (job) => {
      received = job.formula;
      return of({ type: 'result', result: { lowerBound: 0n } });
    };
    await worker(url, { executor: { capacity: 1, run } });
    const executor = await coordinator(url);
    for (let seed = 1; seed <= 20; seed++) {
      const model = randomModel(seed, { kinds, rows: seed % 10 === 0 ? 1000 : 3 });
      await resultFrom(executor.run(jobOf('probe-idle', { formula: model })));
      expect(received).toEqual(model);
    }
    const later = jobOf('probe-idle', { formula: { ...formula, cones: [] } });
    await expect(resultFrom(executor.run(later))).rejects.toThrow(/malformed.*cones/);
  });

  test('that its clauses imply crosses too, so that subtour cuts run on a worker', async () => {
    const { url } = await server();
    await worker(url, {
      executor: createLocalExecutor([subtourCuts()]),
      plugins: ['subtour-cuts'],
    });
    const executor = await coordinator(url);
    const { problem } = generate('hamiltonian', { vertices: 60 });
    const job = jobOf('subtour-cuts', { formula: problem.formula });
    const { solution } = await resultFrom(executor.run(job));
    expect(new Set(problem.describe(solution.assignment).cycle).size).toBe(60);
  });

  test('is not sent while an older worker is on the queue', async () => {
    const { url } = await server();
    const [redis, id] = [client(url), randomUUID()];
    await redis.set(`pincer:worker:${id}`, '{"version":"1","slots":1,"plugins":[]}');
    await redis.sadd('pincer:workers', id);
    const executor = await coordinator(url, { version: '1' });
    const events = executor.run(jobOf('probe-idle', { formula: randomModel(1, { kinds }) }));
    await expect(resultFrom(events)).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(/too old/),
    });
  });
});
