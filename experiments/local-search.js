// Miyazaki and Iwama, "The local search algorithm for CNF equations and its performance".
// Usage: node experiments/local-search.js [--quick] [--plot FILE.svg]
import { renameSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { printCycleTables } from './local-search/cycles.js';
import { drawLandscape, printDeceptiveTable } from './local-search/deceptive.js';
import { printDensityTables } from './local-search/density.js';

// Every instance is generated, so a data folder is accepted and not needed.
const { values: options } = parseArgs({
  options: { quick: { type: 'boolean' }, plot: { type: 'string' } },
  allowPositionals: true,
});
const effort = options.quick ? { count: 3, workLimit: 5e5 } : { count: 100, workLimit: 4e6 };

console.log(`Mean steps over ${effort.count} formulas, with the paper's figures in brackets.\n`);
await printDensityTables(effort);
await printCycleTables(effort);
await printDeceptiveTable(effort);
if (options.plot) {
  const draft = `${options.plot}.${process.pid}.tmp`;
  writeFileSync(draft, drawLandscape(effort));
  renameSync(draft, options.plot);
}
