import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const list = (path) => readdirSync(new URL(`../${path}`, import.meta.url));
const root = JSON.parse(read('../../package.json'));

test("the root lists every package's libraries, which an install from git bundles", () => {
  const listed = { ...root.dependencies, ...root.devDependencies };
  for (const name of list('..')) {
    const { dependencies = {} } = JSON.parse(read(`../${name}/package.json`));
    const libraries = Object.entries(dependencies).filter(([key]) => !key.startsWith('@pincer/'));
    expect(listed).toMatchObject(Object.fromEntries(libraries));
  }
});

test('what the bundle leaves out is a dependency of the package and of the root', () => {
  const code = list('dist/bundle')
    .map((name) => read(`dist/bundle/${name}`))
    .join('\n');
  const imports = code.matchAll(/(?:\} from |await import\()"((?:@[\w-]+\/)?[\w-]+)[/"]/g);
  const libraries = [...imports].map(([, name]) => name).filter((name) => !isBuiltin(name));
  expect(libraries).toContain('highs');
  for (const { dependencies } of [root, JSON.parse(read('package.json'))]) {
    expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(libraries));
  }
});

test('starting the command loads none of the large libraries', () => {
  const loaded = new Set(['./main.js']);
  for (const name of loaded) {
    const code = name.startsWith('./') ? read(`dist/bundle/${name}`) : '';
    for (const [, path] of code.matchAll(/^(?:import |\} from |import .* from )"(.+)";$/gm))
      loaded.add(path);
  }
  expect(loaded.size).toBeGreaterThan(1);
  expect([...loaded].filter((name) => !name.startsWith('./') && !isBuiltin(name))).toEqual([]);
});
