// The work of IncrementalMaxSat over 100 small changes, as a part of the work of fresh solves.
import { parseArgs } from 'node:util';
import { compareWork } from './incremental/changes.js';
import { FAMILIES } from './incremental/families.js';

const options = {
  seed: { type: 'string', default: '1' },
  pipeline: { type: 'string', default: 'core-guided' },
  changes: { type: 'string', multiple: true, default: ['random', 'aimed'] },
};
const { seed, pipeline, changes } = parseArgs({ options }).values;

console.log(`| Family | ${changes.map((kind) => `${kind} changes`).join(' | ')} |`);
console.log(`| --- |${' --- |'.repeat(changes.length)}`);
for (const family of Object.keys(FAMILIES)) {
  const cells = [];
  for (const kind of changes) {
    const settings = { seed: Number(seed), count: 100, isAimed: kind === 'aimed', pipeline };
    const { kept, fresh } = await compareWork(family, settings);
    cells.push(`${(kept / fresh).toFixed(2)} of ${(fresh / 1e6).toFixed(0)} M`);
  }
  console.log(`| ${family} | ${cells.join(' | ')} |`);
}
