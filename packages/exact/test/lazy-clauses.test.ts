import { conformance } from '@pincer/testkit';
import { describe, test } from 'vitest';
import { lcg, lcgCores, lcgLns } from '../src/index.js';

describe('conformance', () => {
  const options = { exact: true, formulas: 60, longestStepSeconds: Infinity };
  const checks = [lcg, lcgCores, lcgLns].flatMap((plugin) => conformance(plugin, options));
  for (const { name, run } of checks) test(name, run);
});
