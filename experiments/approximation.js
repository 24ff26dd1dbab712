// Hori and Asano, "Practical Performances of Approximation Algorithms for MAX SAT".
// node experiments/approximation.js [FOLDER_OF_JNH_FILES] [--quick] [--plot FILE.svg]
import { parseArgs } from 'node:util';
import { messageOf } from '@pincer/core';
import { classesOf, generateBases, readBases } from './approximation/classes.js';
import { measure } from './approximation/measure.js';
import { report } from './approximation/report.js';

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { quick: { type: 'boolean' }, plot: { type: 'string' } },
  });
  const [folder] = positionals;
  const generated = values.quick ? { count: 2, variables: 20 } : { count: 44, variables: 100 };
  const bases = folder
    ? await readBases(folder, values.quick ? 1 : Infinity)
    : generateBases(generated);
  const rows = [];
  for (const [index, base] of bases.entries()) {
    for (const [name, formula] of classesOf(base, index)) {
      rows.push({ name, ...(await measure(formula)) });
    }
    if (process.stderr.isTTY) process.stderr.write(`${index + 1} of ${bases.length}\r`);
  }
  console.log(`Formulas in each class: ${bases.length}, ${folder ? 'from files' : 'generated'}.\n`);
  console.log(report(rows));
  if (!values.plot) return;
  const { writePlot } = await import('./approximation/plot.js');
  await writePlot(rows, values.plot);
}

await main().catch((error) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
