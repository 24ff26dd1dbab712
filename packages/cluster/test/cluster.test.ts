import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { createLocalExecutor, observePipeline, resultFrom, runPipeline } from '@pincer/core';
import { executorConformance } from '@pincer/testkit';
import { plugins } from '@pincer/testkit/probes';
import { Queue } from 'bullmq';
import { firstValueFrom, lastValueFrom, of, Subject, share, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  client,
  closing,
  coordinator,
  eventually,
  formula,
  isSolution,
  jobOf,
  server,
  worker,
} from './queue.js';
import { hasRedis, kill, untilPrinted } from './redis.js';

describe.skipIf(!hasRedis)('the queue', () => {
  const open = async () => {
    const { url } = await server();
    await worker(url);
    return coordinator(url);
  };
  for (const { name, run } of executorConformance(open)) test(name, run);

  test('takes no job that sets a string option', async () => {
    const { url } = await server();
    const options = { file: { type: 'string', help: 'A path.' } };
    const reader = { ...plugins.find(({ name }) => name === 'probe-exact'), options };
    const only = await worker(url, { executor: createLocalExecutor([reader]) });
    const executor = await coordinator(url);
    const asked = await runPipeline(formula, 'probe-exact(file=x)', {
      plugins: [reader],
      executor,
    });
    expect([asked.status, only.warnings]).toEqual(['optimal', []]);
    const pipeline = { plugin: 'probe-exact', options: { file: 'x' } };
    await expect(resultFrom(executor.run(jobOf('', { pipeline })))).rejects.toThrow(
      /cannot set the string option file/,
    );
  });

  test('moves the job of a worker killed with SIGKILL, and keeps its solution', async () => {
    const { url } = await server();
    const script = fileURLToPath(new URL('worker-process.js', import.meta.url));
    const doomed = spawn(process.execPath, [script, url]);
    await untilPrinted(
      closing(doomed, () => kill(doomed)),
      'ready',
    );
    const executor = await coordinator(url);
    const events = observePipeline(formula, 'probe-idle', { plugins, executor }).pipe(share());
    const result = resultFrom(events);
    expect((await firstValueFrom(events.pipe(isSolution))).objective).toBe(5);
    await kill(doomed);
    await worker(url, { standIn: 'probe-exact' });
    expect(await result).toMatchObject({ status: 'optimal', objective: 2 });
  });

  test('sends a job again after a restart that lost it, and answers once', async () => {
    const redis = await server();
    const only = await worker(redis.url);
    const executor = await coordinator(redis.url);
    const inbound = new Subject();
    const events = executor.run(jobOf('probe-idle'), inbound).pipe(share());
    const all = lastValueFrom(events.pipe(toArray()));
    await firstValueFrom(events.pipe(isSolution));
    const again = firstValueFrom(events.pipe(isSolution));
    await redis.restart();
    await again;
    inbound.next({ type: 'stop' });
    const results = (await all).filter(({ type }) => type === 'result');
    expect(results).toMatchObject([{ result: { objective: 5 } }]);
    await eventually(() => only.running).toBe(0);
  });

  test('leaves no job running after a stop, and no key of the run without an expiry', async () => {
    const { url } = await server();
    const only = await worker(url);
    const executor = await coordinator(url);
    const stopper = new AbortController();
    const options = { plugins, executor, signal: stopper.signal };
    const events = observePipeline(formula, 'probe-idle', options).pipe(share());
    events.pipe(isSolution).subscribe(() => stopper.abort());
    expect(await resultFrom(events)).toMatchObject({ objective: 5, stoppedBy: 'signal' });
    await executor.close();
    await eventually(() => only.running).toBe(0);
    const redis = client(url);
    expect(await redis.keys('pincer:formula:*')).toHaveLength(1);
    for (const key of await redis.keys('pincer:*')) expect(await redis.ttl(key), key).not.toBe(-1);
    await eventually(() => redis.keys('bull:pincer:*-*-*')).toEqual([]);
  });

  test('fails malformed jobs alone', async () => {
    const { url } = await server();
    const only = await worker(url, { version: '1' });
    const executor = await coordinator(url, { version: '1' });
    const queue = closing(new Queue('pincer', { connection: client(url) }));
    await queue.add('job', 'nonsense');
    await queue.add('job', { version: '1', coordinator: randomUUID(), body: '{' });
    await queue.add('job', { version: '2', coordinator: randomUUID(), body: '{}' });
    await eventually(() => only.warnings.length).toBe(3);
    expect(only.warnings.join()).toMatch(/from Pincer 2, but a worker runs 1/);
    const refusals = [
      [jobOf('probe-exact', { modules: ['./mine.js'] }), /malformed.*modules/],
      [jobOf('./mine.js'), /no plugin named/],
      [jobOf('probe-exact', { formula: { ...formula, clauseCount: 9 } }), /do not match/],
    ];
    for (const [job, message] of refusals) {
      await expect(resultFrom(executor.run(job))).rejects.toThrow(message);
    }
    expect((await resultFrom(executor.run(jobOf('probe-exact')))).objective).toBe(2);
  });

  test("checks a worker's solutions", async () => {
    const { url } = await server();
    const solution = { assignment: Uint8Array.of(0), cost: 0n, foundBy: 'liar' };
    const result = { status: 'optimal', solution, lowerBound: 0n, work: 0 };
    const executor = { capacity: 1, run: () => of({ type: 'result', result }) };
    await worker(url, { executor });
    const options = { plugins, executor: await coordinator(url) };
    const checked = await runPipeline(formula, 'probe-idle', options);
    expect(checked).toMatchObject({ status: 'feasible', objective: 5 });
  });

  test('says so when there is no worker, now or later, or one of another version', async () => {
    const { url } = await server();
    await expect(coordinator(url)).rejects.toThrow(/has no workers/);
    const only = await worker(url, { version: '0.0.1' });
    await expect(coordinator(url)).rejects.toThrow(/a worker runs 0\.0\.1/);
    const executor = await coordinator(url, { version: '0.0.1', patienceSeconds: 1 });
    await only.close();
    await expect(resultFrom(executor.run(jobOf('probe-idle')))).rejects.toThrow(/has no workers/);
  });

  test('takes a password, and never shows one', async () => {
    const redis = await server((port) => ['--port', `${port}`, '--requirepass', 'open/sesame']);
    const urlWith = (password) => `redis://:${password}@127.0.0.1:${redis.port}`;
    await worker(urlWith('open%2Fsesame'));
    const executor = await coordinator(urlWith('open%2Fsesame'));
    expect((await resultFrom(executor.run(jobOf('probe-exact')))).objective).toBe(2);
    for (const [password, message] of [
      ['wrong-sesame', /Cannot use the queue at redis:\/\/127.*WRONGPASS/],
      ['open/sesame', /percent-encoded/],
    ]) {
      const error = await coordinator(urlWith(password)).catch((cause) => cause);
      expect(error.message).toMatch(message);
      expect(inspect(error, { depth: null })).not.toContain('sesame');
    }
  });

  test('gives a clear error for a server that accepts but never answers', async () => {
    const silent = closing(createServer((socket) => socket.resume()).listen(0, '127.0.0.1'));
    await once(silent, 'listening');
    const url = `redis://127.0.0.1:${silent.address().port}`;
    await expect(coordinator(url)).rejects.toThrow(/Cannot use the queue.*did not answer/);
  });
});
