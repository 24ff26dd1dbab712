// Hori and Asano, "Practical Performances of Approximation Algorithms for MAX SAT".
// node experiments/approximation.js [FOLDER_OF_JNH_FILES] [--quick] [--plot FILE.svg]
import { parseArgs } from 'node:util';
import { messageOf } from '@pincer/core';
import { classesOf, generateBases, readBases } from './approximation/classes.js';
import { measure } from './approximation/measure.js';
import { report } from './approximation/report.js';

/** Proving an optimum at the paper's size takes seconds, so a quick run uses small formulas. */
async function chooseBases(folder, isQuick) {
  if (!folder) {
    return generateBases(isQuick ? { count: 2, variables: 14 } : { count: 44, variables: 100 });
  }
  const bases = await readBases(folder, isQuick ? 1 : Infinity);
  return isQuick ? bases.map((base) => ({ ...base, clauses: base.clauses.slice(0, 200) })) : bases;
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { quick: { type: 'boolean' }, plot: { type: 'string' } },
  });
  const [folder] = positionals;
  const bases = await chooseBases(folder, values.quick);
  const rows = [];
  for (const [index, base] of bases.entries()) {
    for (const [name, formula] of classesOf(base, index)) {
      rows.push({ name, ...(await measure(formula)) });
    }
    if (process.stderr.isTTY) process.stderr.write(`${index + 1} of ${bases.length}\r`);
  }
  const source = `${folder ? 'from files' : 'generated'}${values.quick ? ' and cut short' : ''}`;
  console.log(`Formulas in each class: ${bases.length}, ${source}.\n`);
  console.log(report(rows));
  if (!values.plot) return;
  const { writePlot } = await import('./approximation/plot.js');
  await writePlot(rows, values.plot);
}

await main().catch((error) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
