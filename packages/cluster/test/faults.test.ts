import { FormulaBuilder, observePipeline, resultFrom } from '@pincer/core';
import { plugins } from '@pincer/testkit/probes';
import { defer, firstValueFrom, lastValueFrom, of, share, switchMap, toArray } from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  client,
  coordinator,
  eventually,
  formula,
  isSolution,
  jobOf,
  server,
  worker,
} from './queue.js';
import { hasRedis } from './redis.js';

const REFUSALS = [
  ['is full', /OOM/, ['CONFIG', 'SET', 'maxmemory', '1']],
  ['forbids writes', /NOPERM|ACL|can't/, ['ACL', 'SETUSER', 'default', '-@write']],
  ['forbids scripts', /NOPERM/, ['ACL', 'SETUSER', 'default', '-@scripting']],
  ['forbids messages', /NOPERM/, ['ACL', 'SETUSER', 'default', '-publish']],
  ['lacks its replicas', /NOREPLICAS/, ['CONFIG', 'SET', 'min-replicas-to-write', '1']],
];

describe.skipIf(!hasRedis)('a fault of the queue', () => {
  test.each(REFUSALS)('a server that %s is named, and runs go on here', async (_, cause, order) => {
    const { url } = await server();
    const only = await worker(url);
    const executor = await coordinator(url);
    const running = executor.run(jobOf('probe-idle')).pipe(share());
    const ending = lastValueFrom(running).catch((error) => error);
    await firstValueFrom(running.pipe(isSolution));
    await client(url).call(...order);

    const refusal = { code: 'unavailable', message: expect.stringMatching(cause) };
    expect(await ending).toMatchObject(refusal);
    const run = observePipeline(formula, 'probe-exact', { plugins, executor });
    const events = await lastValueFrom(run.pipe(toArray()));
    expect(events.find(({ type }) => type === 'warning').message).toMatch(cause);
    expect(events.at(-1).result).toMatchObject({ status: 'optimal', objective: 2 });
    await expect(coordinator(url)).rejects.toMatchObject(refusal);
    await expect(worker(url)).rejects.toMatchObject(refusal);
    await eventually(() => only.warnings.join()).toMatch(cause);
  });

  test('a formula that does not fit in the server is refused with the reason', async () => {
    const { url } = await server((port) => ['--port', `${port}`, '--maxmemory', '4mb']);
    await worker(url);
    const large = { ...formula, literals: new Int32Array(2_000_000) };
    const events = (await coordinator(url)).run(jobOf('probe-exact', { formula: large }));
    const refusal = { code: 'unavailable', message: expect.stringMatching(/OOM/) };
    await expect(resultFrom(events)).rejects.toMatchObject(refusal);
  });

  test('a worker keeps its lock through a decoding that takes longer than the lock', async () => {
    const { url } = await server();
    const redis = client(url);
    const builder = new FormulaBuilder();
    const clause = Int32Array.from({ length: 1000 }, (_, variable) => 2 * variable);
    for (let i = 0; i < 2000; i++) builder.addHard(clause);
    const { addHard } = FormulaBuilder.prototype;
    const pause = new Int32Array(new SharedArrayBuffer(4));
    vi.spyOn(FormulaBuilder.prototype, 'addHard').mockImplementation(function (...parts) {
      Atomics.wait(pause, 0, 0, 2);
      return addHard.apply(this, parts);
    });
    onTestFinished(() => void vi.restoreAllMocks());
    const locks = [];
    const run = () =>
      defer(async () => locks.push(await redis.keys('bull:pincer:*:lock'))).pipe(
        switchMap(() => of({ type: 'result', result: { lowerBound: 0n } })),
      );
    await worker(url, { executor: { capacity: 1, run } });
    const executor = await coordinator(url);
    await resultFrom(executor.run(jobOf('probe-idle', { formula: builder.build() })));
    expect(locks.map(({ length }) => length)).toEqual([1]);
  });
});
