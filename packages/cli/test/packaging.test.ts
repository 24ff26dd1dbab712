import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { expect, test } from 'vitest';
import { folderWith, SMALL } from './command.js';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const list = (path) => readdirSync(new URL(`../${path}`, import.meta.url));
const root = JSON.parse(read('../../package.json'));

test("the root lists every package's libraries, which an install from git needs", () => {
  for (const name of list('..')) {
    const { bin, dependencies = {} } = JSON.parse(read(`../${name}/package.json`));
    // The command is bundled, so its libraries are needed only to build it.
    const listed = { ...root.dependencies, ...(bin && root.devDependencies) };
    const libraries = Object.entries(dependencies).filter(([key]) => !key.startsWith('@pincer/'));
    expect(listed).toMatchObject(Object.fromEntries(libraries));
  }
});

test('what the bundle leaves out is a dependency of the package and of the root', () => {
  const files = list('dist/bundle').filter((name) => /\.(js|script)$/.test(name));
  const code = files.map((name) => read(`dist/bundle/${name}`)).join('\n');
  const imports = code.matchAll(/(?:\} from |(?:import|importModule|require)\()"([\w@][\w/-]*)"/g);
  const libraries = [...imports].map(([, name]) => name).filter((name) => !isBuiltin(name));
  expect(libraries).toEqual(expect.arrayContaining(['highs', 'linkedom', 'zod']));
  for (const { dependencies } of [root, JSON.parse(read('package.json'))]) {
    expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(libraries));
  }
});

test('a small solve loads no library, and leaves its bytecode for the next', () => {
  const folder = folderWith({ 'package.json': '{ "type": "module" }' });
  const filter = (path) => !path.endsWith('.cache');
  cpSync(new URL('../dist/bundle', import.meta.url), folder.path, { recursive: true, filter });
  const solve = () =>
    execFileSync(
      process.execPath,
      ['launch.js', 'solve', '-', '--quiet', '--pipeline=core-guided'],
      {
        cwd: folder.path,
        env: { ...process.env, NODE_PATH: '' },
        input: SMALL,
        encoding: 'utf8',
      },
    );
  expect(solve()).toMatch(/^status +optimal/);
  const [cache] = readdirSync(folder.path).filter((name) => name.endsWith('.cache'));
  folder.write(cache, 'spoilt');
  expect(solve()).toMatch(/^status +optimal/);
  expect(folder.read(cache)).not.toBe('spoilt');
});

test('the bundler has not wrapped the solvers, which would turn their constants into variables', () => {
  const [name] = /command-\w+\.script/.exec(read('dist/bundle/launch.js'));
  const script = read(`dist/bundle/${name}`);
  const wrapped = [...script.matchAll(/"(?:[^"\n]*\/)?([\w-]+)\/dist\/[^"\n]+"\(\) \{/g)].map(
    ([, name]) => name,
  );
  expect(wrapped).toContain('workers');
  for (const name of ['sat', 'constraints', 'exact', 'local-search'])
    expect(wrapped).not.toContain(name);
});
