import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packages, root, withDependencies } from '../workspace.js';

test('the table of jobs lists just what each package brings', () => {
  const page = readFileSync(join(root, 'docs', 'installing.md'), 'utf8');
  const [table] = /^\| Job .*?\n\n/ms.exec(page);
  const rows = table.trim().split('\n').slice(2);
  expect(rows.length).toBeGreaterThan(5);
  for (const row of rows) {
    const [named, brought] = row
      .split('|')
      .slice(2)
      .map((cell) => cell.match(/[a-z-]+/g) ?? []);
    const needed = withDependencies(named).filter((name) => !named.includes(name));
    expect([named, brought]).toEqual([named, needed.sort()]);
  }
});

// The command's dependencies also serve its bundle, which has a test of its own.
const libraries = [...packages].filter(([, { manifest }]) => !manifest.bin);

test.each(libraries)('%s imports every dependency that it lists', (_, { folder, manifest }) => {
  const code = readdirSync(join(folder, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(join(folder, 'src', file), 'utf8'))
    .join('\n');
  const isImported = (name) => code.includes(`'${name}'`) || code.includes(`'${name}/`);
  expect(Object.keys(manifest.dependencies ?? {}).filter((name) => !isImported(name))).toEqual([]);
});
