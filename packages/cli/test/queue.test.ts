import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasRedis, startRedis } from '../../cluster/test/redis.js';
import { fixture, folderWith, SMALL } from './command.js';

async function queueIn(folder, flags) {
  const redis = await startRedis(flags);
  onTestFinished(() => redis.stop());
  const addWorker = async (url = redis.url) => {
    const worker = folder.start(`worker --threads 1 --queue ${url}`);
    await worker.until('stderr', /Taking jobs/);
    return worker;
  };
  return { ...redis, addWorker };
}

describe.skipIf(!hasRedis)('with a queue', () => {
  test('solve needs a worker, uses it, and frees it on Ctrl-C', async () => {
    const folder = folderWith({ 'a.wcnf': SMALL });
    const { url, addWorker } = await queueIn(folder);
    const alone = await folder.run(`solve a.wcnf --queue ${url}`);
    expect(alone).toMatchObject({ status: 2, stderr: expect.stringMatching(/has no workers/) });

    const worker = await addWorker();
    const endless = folder.start(
      `solve a.wcnf --queue ${url} --pipeline weighting --output competition`,
    );
    await endless.until('stdout', /^o 2$/m);
    endless.child.kill('SIGINT');
    expect((await endless.ended).stdout).toMatch(/s SATISFIABLE\nv 01/);
    // The worker has one thread, so this ends only if the endless job is gone.
    const answer = await folder.json(`solve a.wcnf --queue ${url} --pipeline core-guided`);
    expect(answer).toMatchObject({ status: 'optimal', objective: 2 });
    worker.child.kill('SIGTERM');
    expect((await worker.ended).status).toBe(0);
  });

  test('one proof is split between two workers', async () => {
    const folder = folderWith();
    const { url, addWorker } = await queueIn(folder);
    await Promise.all([addWorker(), addWorker()]);
    await folder.run('generate ksat --k 3 --variables 50 --clauses 550 --out a.wcnf');
    const line = 'solve a.wcnf --pipeline branch-and-bound(split=true)';
    const alone = await folder.json(`${line} --threads 1`);
    const { status, objective, stages } = await folder.json(`${line} --queue ${url}`);
    expect([status, objective]).toEqual(['optimal', alone.objective]);
    expect(stages[0].metrics.lanes).toBe(2);
  });

  test('a saved model is solved on the queue', async () => {
    const folder = folderWith();
    const { url, addWorker } = await queueIn(folder);
    await addWorker();
    const answer = await folder.json(`solve --queue ${url}`, fixture('lunch.model.json'));
    expect(answer).toMatchObject({ status: 'optimal', objective: 7.5, values: { slices: 3 } });
  });

  test('bench has each result once after a killed worker and a restart of the server', async () => {
    const folder = folderWith({ 'set/a.wcnf': SMALL, 'set/b.wcnf': SMALL });
    const { url, addWorker, restart } = await queueIn(folder);
    const [doomed] = await Promise.all([addWorker(), addWorker()]);
    const bench = folder.start(
      `bench set --queue ${url} --pipeline weighting --work-limit 1e7 --seeds 8 --results r.jsonl`,
    );
    await bench.until('stderr', /\[2\/16\]/);
    doomed.child.kill('SIGKILL');
    await bench.until('stderr', /\[6\/16\]/);
    await restart();
    expect((await bench.ended).status).toBe(0);
    const runs = folder.read('r.jsonl').trim().split('\n').map(JSON.parse);
    expect(runs.map(({ objective }) => Number(objective))).toEqual(Array(16).fill(2));
    expect(new Set(runs.map(({ file, seed }) => `${file} ${seed}`)).size).toBe(16);
  });

  test('a server that refuses writes ends solve and worker with status 2 and the cause', async () => {
    const folder = folderWith({ 'a.wcnf': SMALL });
    const { url } = await queueIn(folder, (port) => ['--port', `${port}`, '--maxmemory', '1']);
    for (const command of ['solve a.wcnf', 'worker --threads 1']) {
      expect(await folder.run(`${command} --queue ${url}`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^error: Cannot use the queue at .*OOM.*\n$/),
      });
    }
  });

  const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

  test.skipIf(!hasOpenssl)('TLS and a password work, from the environment too', async () => {
    const folder = folderWith({ 'a.wcnf': SMALL });
    const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) =>
      join(folder.path, name),
    );
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    spawnSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate]);
    const { port, addWorker } = await queueIn(folder, (free) => [
      ...`--port 0 --tls-port ${free} --tls-auth-clients no --requirepass sesame`.split(' '),
      ...['--tls-cert-file', certificate, '--tls-key-file', key],
    ]);
    const url = `REDISS://:sesame@127.0.0.1:${port}`;
    const untrusted = await folder.run(`solve a.wcnf --queue ${url}`);
    expect(untrusted).toMatchObject({ status: 2, stderr: expect.stringMatching(/certificate/) });

    Object.assign(folder.env, { NODE_EXTRA_CA_CERTS: certificate, PINCER_QUEUE: url });
    const worker = await addWorker(url);
    const [solved, help] = [await folder.run('solve a.wcnf'), await folder.run('solve --help')];
    expect(solved.stdout).toMatch(/optimal/);
    worker.child.kill('SIGTERM');
    expect(JSON.stringify([untrusted, solved, help, await worker.ended])).not.toContain('sesame');
  });
});
