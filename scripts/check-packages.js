// Checks the packages as their users get them: packed, and installed by npm outside the checkout.
// With --git, the one package `pincer` comes from the last commit's git URL, not from a tarball.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { checkBundles } from './packaging/bundles.js';
import { checkCommand, solveRing } from './packaging/command.js';
import { checkFormat, checkLibrary, checkSatEngine, scoped } from './packaging/library.js';
import {
  firstBlock,
  install,
  newProject,
  node,
  npmPack,
  pincer,
  run,
  scratch,
} from './packaging/project.js';
import { packages, root, withDependencies } from './workspace.js';

const tarballs = new Map();

function packInto(folderName, ...names) {
  const folder = join(scratch, folderName);
  run(root, 'npm', 'run', '--silent', 'tarballs', '--', folder, ...names);
  return readdirSync(folder).map((file) => join(folder, file));
}

async function packAndLint() {
  for (const tarball of packInto('tarballs')) {
    const bytes = Uint8Array.from(readFileSync(tarball)).buffer;
    const { messages, pkg } = await publint({ pack: { tarball: bytes }, level: 'warning' });
    tarballs.set(pkg.name.replace('@pincer/', ''), tarball);
    assert.deepEqual(
      messages.map((message) => `${pkg.name}: ${formatMessage(message, pkg)}`),
      [],
    );
  }
  assert.equal(tarballs.size, packages.size);
}

function checkSmallInstall() {
  const names = ['problems', 'local-search'];
  const folder = newProject('small', packInto('few', ...names));
  const installed = readdirSync(join(folder, 'node_modules', '@pincer'));
  assert.deepEqual(installed.sort(), withDependencies(names).sort());
  assert.ok(!installed.includes('solver'));
  writeFileSync(join(folder, 'main.js'), firstBlock('docs/installing.md', 'js'));
  assert.equal(node(folder, 'main.js'), firstBlock('docs/installing.md', 'text'));
}

/** Returns its name and its tarball. */
function buildExamplePlugin() {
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

  return { name, tarball: npmPack(folder) };
}

function checkExamplePlugin(application, { name }) {
  const list = (...options) =>
    JSON.parse(pincer(application, 'plugins', '--output', 'json', ...options));
  const builtIn = new Set(list().map((plugin) => plugin.name));
  const added = list('--plugin', name).find((plugin) => !builtIn.has(plugin.name));
  const pipeline = `${added.name}(work=1000000)`;
  const { objective, foundBy } = solveRing(application, '--plugin', name, '--pipeline', pipeline);
  assert.deepEqual([objective, foundBy], [4, added.name]);
}

async function step(title, action) {
  const startedAt = performance.now();
  const value = await action();
  console.log(`ok  ${title} (${Math.round((performance.now() - startedAt) / 1000)} s)`);
  return value;
}

async function checkSeparatePackages(plugin) {
  const folder = await step('npm installs the tarballs', () =>
    newProject('all', [...tarballs.values(), plugin.tarball]),
  );
  await step('the command solves a file on two threads', () => checkCommand(folder));
  await step('the example plugin runs', () => checkExamplePlugin(folder, plugin));
  await step('the libraries run, with types', () => checkLibrary(folder, scoped));
  await step('esbuild bundles them', () => checkBundles(folder, 'esbuild', scoped));
  await step('problems and local-search work without the solver', checkSmallInstall);
}

async function checkOnePackage(plugin) {
  const isFromGit = process.argv.includes('--git');
  const folder = await step(`npm installs pincer from ${isFromGit ? 'git' : 'a tarball'}`, () => {
    const source = isFromGit ? `git+${pathToFileURL(root)}` : npmPack(root);
    return newProject('one', [source, 'logic-solver@2.0.1']);
  });
  await step('the command solves a file on two threads', () => checkCommand(folder));
  await step("the README's example and each subpath run, with types", () => checkLibrary(folder));
  await step('core-guided proves an optimum on MiniSat', () => checkSatEngine(folder));
  await step('a new format goes through solve, verify and bench', () => checkFormat(folder));
  for (const bundler of ['esbuild', 'webpack']) {
    await step(`${bundler} bundles it for Node and Chromium`, () => checkBundles(folder, bundler));
  }
  await step('a plugin made for @pincer/core runs, with that tarball beside it', () => {
    install(folder, [tarballs.get('core'), plugin.tarball]);
    checkExamplePlugin(folder, plugin);
  });
}

try {
  await step('every package packs and passes publint', packAndLint);
  const plugin = await step('the example plugin builds and passes its tests', buildExamplePlugin);
  if (!process.argv.includes('--git')) await checkSeparatePackages(plugin);
  await checkOnePackage(plugin);
} catch (error) {
  console.error(error.stdout || '', error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
