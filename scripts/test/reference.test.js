import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { apiReference } from '../api-reference/pages.js';
import { pluginReference } from '../plugin-reference.js';
import { releasedNames } from '../public-names.js';

const ADVICE = 'Renew it with: npm run reference';
const root = fileURLToPath(new URL('../..', import.meta.url));
const read = (...path) => readFileSync(join(root, 'docs', ...path), 'utf8');
const pages = await apiReference(root);

test('the plugin reference is up to date', () => {
  expect(read('reference.md'), ADVICE).toBe(pluginReference());
});

test('the API reference is up to date', () => {
  expect(readdirSync(join(root, 'docs', 'api')).sort(), ADVICE).toEqual([...pages.keys()].sort());
  for (const [name, text] of pages) expect(read('api', name), ADVICE).toBe(text);
});

test('the API reference has every released export, with comments and no private member', () => {
  const exports = releasedNames().flatMap((line) => {
    const [, folder, name] = /^export @pincer\/([\w-]+)\S* (\w+)$/.exec(line) ?? [];
    return name ? { name, page: pages.get(`${folder}.md`) } : [];
  });
  expect(exports.length).toBeGreaterThan(100);
  const missing = exports.filter(({ name, page }) => !page.includes(`\`${name}\``));
  expect(missing.map(({ name }) => name)).toEqual([]);
  expect(pages.get('core.md')).toMatch(
    /^interface DualResult \{[^}]*\/\*\* .*\n {2}readonly converged/m,
  );
  expect([...pages.values()].join()).not.toMatch(/^ +private /m);
});
