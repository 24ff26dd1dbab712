import { test } from 'node:test';
import { conformance } from '@pincer/testkit';
import { walk } from '../dist/index.js';

for (const { name, run } of conformance(walk, { formulas: 20 })) test(name, run);
