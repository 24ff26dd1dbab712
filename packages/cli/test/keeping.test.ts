import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SolutionSaver } from '../dist/solve/solution-saver.js';
import { fixture, folderWith, SMALL } from './command.js';

const BIN = new URL('../bin/pincer.js', import.meta.url);
const PLUGIN = ['--plugin', fixture('plugins.js')];
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

test.each(['a.sol', 'a.json'])('%s holds a solution that verifies after SIGKILL', async (name) => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const run = folder.start(`solve a.wcnf --threads 1 --pipeline weighting --solution ${name}`);
  await eventually(() => existsSync(join(folder.path, name)) && folder.read(name)).toMatch(
    /^o 2$|"objective":2,/m,
  );
  run.child.kill('SIGKILL');
  await run.ended;
  expect(folder.read(name)).not.toMatch(/optim/i);
  expect(await folder.run(`verify a.wcnf ${name}`)).toMatchObject({ status: 0 });
});

test('a closed terminal stops the run, and the best solution is saved', async () => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const run = folder.start(
    'solve a.wcnf --threads 1 --pipeline weighting --output competition --solution a.json',
  );
  await run.until('stdout', /^o 2$/m);
  run.child.stdout.destroy();
  run.child.stderr.destroy();
  run.child.kill('SIGHUP');
  expect((await run.ended).signal).toBe(null);
  expect(JSON.parse(folder.read('a.json'))).toMatchObject({ objective: 2, stoppedBy: 'signal' });
});

test('a flood of improvements costs few saves, and none waits more than a second', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const folder = folderWith();
  const saver = new SolutionSaver(join(folder.path, 'a.sol'), expect.unreachable);
  const saved = [];
  const snapshotAt = (cost) => () => {
    saved.push(cost);
    return { status: 'feasible', objective: `${cost}`, assignment: '01' };
  };
  for (let cost = 3000; cost > 0; cost--) {
    saver.improve(snapshotAt(cost));
    if (cost % 1000 !== 1) continue;
    vi.advanceTimersByTime(1000);
    await saver.saving;
    expect(folder.read('a.sol')).toMatch(`o ${cost}\n`);
  }
  await saver.finish();
  expect(saved).toEqual([2001, 1001, 1]);
});

test('the longest file name is written, and a longer one is refused before the run', async () => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const name = 'n'.repeat(255);
  expect(await folder.run(`solve a.wcnf --solution ${name}`)).toMatchObject({ status: 0 });
  expect(readdirSync(folder.path).sort()).toEqual(['a.wcnf', name]);
  const refused = await folder.run(`solve a.wcnf --solution ${name}n`);
  expect(refused).toMatchObject({ status: 2, stdout: '' });
  expect(refused.stderr).toMatch(/the name is too long/);
});

test.each([1, 2])('a stage that throws shows its stack, with %i thread(s)', async (threads) => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const line = `solve a.wcnf --threads ${threads} --pipeline clumsy --output json`;
  const { stdout, stderr } = await folder.run(line, ...PLUGIN);
  const frame = /TypeError: dropped it\n +at .*plugins\.js:\d+/;
  expect(stderr).toMatch(frame);
  expect(JSON.parse(stdout).stages[0].stack).toMatch(frame);
});

test.skipIf(process.platform !== 'linux')('with no room for a thread, the run goes on', () => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const command = [process.execPath, BIN.pathname, 'solve', 'a.wcnf', '--threads', '2', ...PLUGIN];
  const limited = ['-c', 'ulimit -v 1500000 && exec "$@" --pipeline ones', 'sh', ...command];
  const ended = spawnSync('sh', limited, { cwd: folder.path, env: folder.env, encoding: 'utf8' });
  expect(ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/cost +5/) });
  expect(ended.stderr).toMatch(/Going on locally: A worker thread cannot start.*ulimit -v/);
});

test('four lines that name variable 19,999,999 are solved within 300 MB', async () => {
  const folder = folderWith({
    'a.wcnf': 'h 1 19999999 0\n3 -1 0\n2 -19999999 0\n1 2 0\n',
    'peak.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS));",
  });
  folder.env.NODE_OPTIONS = '--require ./peak.cjs';
  const { stdout, stderr } = await folder.run('solve a.wcnf --quiet --threads 1');
  expect(stdout.slice(0, 100)).toMatch(/optimal\ncost +2\n/);
  expect(stdout.endsWith(` 01${'0'.repeat(19_999_996)}1\n`)).toBe(true);
  expect(Number(stderr)).toBeLessThan(300_000);
});

test('npm start leaves its build out of the time', () => {
  const folder = folderWith({
    'a.wcnf': SMALL,
    'package.json': '{ "type": "module" }',
    'scripts/start.js': readFileSync(new URL('../../../scripts/start.js', import.meta.url)),
    'scripts/bootstrap.js': `export const bootstrap = () =>
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);`,
    'packages/cli/bin/pincer.js': `import ${JSON.stringify(BIN)};`,
  });
  const args = ['scripts/start.js', 'solve', 'a.wcnf', '--output', 'json'];
  const env = { ...folder.env, INIT_CWD: folder.path };
  const startedAt = performance.now();
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder.path, env });
  const seconds = (performance.now() - startedAt) / 1000;
  expect(JSON.parse(stdout).seconds).toBeLessThan(seconds - 1);
});
