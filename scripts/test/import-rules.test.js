import { expect, test } from 'vitest';
import { importFault } from '../import-rules.js';

const faultOf = (owner, specifier, file = 'index.ts') =>
  importFault({ owner, file, specifier, isBuiltin: specifier.startsWith('node:') });

test.each([
  ['core', '@pincer/sat'],
  ['exact', '@pincer/local-search'],
  ['exact', '../../sat/src/index.js'],
  ['problems', 'node:fs'],
  ['solver', '@pincer/workers'],
  ['solver', '@pincer/cluster', 'threads-node.ts'],
  ['testkit', '@pincer/workers'],
  ['stranger', '@pincer/core'],
])('%s may not import %s', (...request) => {
  expect(faultOf(...request)).toBeTypeOf('string');
});

test.each([
  ['exact', '@pincer/sat'],
  ['exact', '../index.js', 'simplify/plugin.ts'],
  ['cli', 'node:fs'],
  ['cli', '@pincer/cluster'],
  ['solver', '@pincer/workers', 'threads-node.ts'],
])('%s may import %s', (...request) => {
  expect(faultOf(...request)).toBeUndefined();
});
