import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { publicNames, releasedNames } from '../public-names.js';

test('every released export, flag, plugin, option and JSON key is still there', () => {
  const released = releasedNames();
  const today = publicNames(fileURLToPath(new URL('../..', import.meta.url)));
  const kinds = new Set(released.map((name) => name.split(' ')[0]));
  expect([...kinds]).toEqual(['export', 'flag', 'key', 'option', 'plugin']);
  expect(released.filter((name) => !today.has(name))).toEqual([]);
});
