// Checks the packages as their users get them: packed, and installed by npm outside the checkout.
// The workspace must be built. With --git it also installs the last commit from a git URL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'pincer-packages-'));
const tarballs = new Map();

const SMALL_APPLICATION = `
import { runPipeline } from '@pincer/core';
import { plugins } from '@pincer/local-search';
import { readProblem } from '@pincer/problems';

const problem = await readProblem('h 1 2 0\\n3 -1 0\\n2 -2 0\\n');
const result = await runPipeline(problem, 'weighting', { plugins, workLimit: 1e6 });
console.log(result.exact.objective);
`;

/** Reports the thread that it ran on, which shows that a worker really started. */
const THREAD_PROBE = `
import { threadId } from 'node:worker_threads';

function* search(context) {
  context.note({ threadId });
}
export default { name: 'probe', contract: 'search', summary: 'Notes its thread.', create: () => ({ search }) };
`;

function run(cwd, program, ...args) {
  return execFileSync(program, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function install(folder, specifiers) {
  run(
    folder,
    'npm',
    'install',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    '--loglevel=error',
    ...specifiers,
  );
}

function newProject(name, specifiers) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  install(folder, specifiers);
  return folder;
}

function pack(folder, ...packer) {
  const destination = mkdtempSync(join(scratch, 'tarball-'));
  run(folder, ...packer, 'pack', '--pack-destination', destination);
  return join(destination, readdirSync(destination)[0]);
}

function pincer(folder, ...args) {
  return run(folder, join(folder, 'node_modules', '.bin', 'pincer'), ...args);
}

/** Five vertices in a ring: the best cut has four edges. */
function solveRing(folder, ...options) {
  writeFileSync(join(folder, 'ring.txt'), '5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n');
  const fixed = ['--format', 'maxcut', '--threads', '2', '--output', 'json', '--quiet'];
  return JSON.parse(pincer(folder, 'solve', 'ring.txt', ...fixed, ...options));
}

function checkCommand(folder) {
  const proved = solveRing(folder, '--report', 'report.html');
  assert.deepEqual([proved.status, proved.objective], ['optimal', 4]);
  assert.match(readFileSync(join(folder, 'report.html'), 'utf8'), /<svg/);

  // These stages load the libraries and the WebAssembly that are not part of the bundle.
  writeFileSync(join(folder, 'probe.js'), THREAD_PROBE);
  const pipeline = 'probe | lp | greedy | sdp | hyperplane | mip';
  const { objective, stages } = solveRing(folder, '--plugin', './probe.js', '--pipeline', pipeline);
  assert.equal(objective, 4);
  assert.deepEqual(
    stages.filter(({ outcome }) => outcome === 'failed' || outcome === 'declined'),
    [],
  );
  assert.ok(
    stages.some(({ metrics }) => metrics.threadId > 0),
    'No stage ran on a worker thread.',
  );
}

async function packAndLint() {
  const pnpm = join(root, 'node_modules', '.bin', 'pnpm');
  for (const name of readdirSync(join(root, 'packages'))) {
    const tarball = pack(join(root, 'packages', name), pnpm);
    tarballs.set(name, tarball);
    const bytes = Uint8Array.from(readFileSync(tarball)).buffer;
    const { messages, pkg } = await publint({ pack: { tarball: bytes }, level: 'warning' });
    assert.deepEqual(
      messages.map((message) => `${name}: ${formatMessage(message, pkg)}`),
      [],
    );
  }
}

function checkSmallInstall() {
  // The pseudo-Boolean formats of problems need the encoders of constraints and sat.
  const names = ['constraints', 'core', 'local-search', 'problems', 'sat'];
  const folder = newProject(
    'small',
    names.map((name) => tarballs.get(name)),
  );
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  const installed = Object.keys(packages).flatMap(
    (path) => /@pincer\/([^/]+)$/.exec(path)?.[1] ?? [],
  );
  assert.deepEqual(installed.sort(), names);
  writeFileSync(join(folder, 'main.js'), SMALL_APPLICATION);
  assert.equal(run(folder, process.execPath, 'main.js').trim(), '2');
}

function checkExamplePlugin(application) {
  const folder = join(scratch, 'plugin');
  const filter = (path) => !['node_modules', 'dist'].includes(basename(path));
  cpSync(join(root, 'examples', 'plugin'), folder, { recursive: true, filter });
  const manifestText = readFileSync(join(folder, 'package.json'), 'utf8');
  const { name, dependencies, devDependencies, peerDependencies } = JSON.parse(manifestText);
  const wanted = { ...dependencies, ...devDependencies, ...peerDependencies };
  const needed = [...tarballs].filter(([short]) => `@pincer/${short}` in wanted);
  install(folder, ['--no-save', ...needed.map(([, tarball]) => tarball)]);
  run(folder, 'npm', 'run', 'build');
  run(folder, 'npm', 'test');

  install(application, [pack(folder, 'npm', '--loglevel=error')]);
  const list = (...options) =>
    JSON.parse(pincer(application, 'plugins', '--output', 'json', ...options));
  const [added] = list('--plugin', name).slice(list().length);
  const pipeline = `${added.name}(work=1000000)`;
  const { objective, foundBy } = solveRing(application, '--plugin', name, '--pipeline', pipeline);
  assert.deepEqual([objective, foundBy], [4, added.name]);
}

async function step(title, action) {
  const value = await action();
  console.log(`ok  ${title}`);
  return value;
}

try {
  await step('every package packs and passes publint', packAndLint);
  const application = await step('npm installs the tarballs', () =>
    newProject('all', tarballs.values()),
  );
  await step('the command solves a file on two threads', () => checkCommand(application));
  await step('problems and local-search work without the solver', checkSmallInstall);
  await step('the example plugin builds, passes its tests and runs', () =>
    checkExamplePlugin(application),
  );
  if (process.argv.includes('--git')) {
    await step('the command installs from git, and solves a file on two threads', () =>
      checkCommand(newProject('git', [`git+${pathToFileURL(root)}`])),
    );
  }
} catch (error) {
  console.error(error.stdout || '', error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
