import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { packages } from '../workspace.js';
import { compile, firstBlock, fixture, node, pincer } from './project.js';

/** Code for the one package `pincer`, as it is written for the separate packages. */
export function scoped(code) {
  return code.replace(
    /from 'pincer(?:\/([\w/-]+))?'/g,
    (_, name) => `from '@pincer/${name ?? 'solver'}'`,
  );
}

/** The README's example type-checks and runs, and every subpath has its code and its types. */
export function checkLibrary(folder, rename = (code) => code) {
  const subpaths = [...packages]
    .filter(([, { manifest }]) => !manifest.bin)
    .flatMap(([name, { manifest }]) =>
      Object.keys(manifest.exports).map((path) => posix.join('pincer', name, path)),
    );
  const exports = subpaths.map((path, i) => `export * as subpath${i} from '${path}';\n`);
  writeFileSync(join(folder, 'readme.ts'), rename(firstBlock('README.md', 'js')));
  writeFileSync(join(folder, 'subpaths.ts'), rename(exports.join('')));
  compile(folder, 'readme.ts');
  // The charts' library has declarations that import types which it does not install.
  compile(folder, '--skipLibCheck', 'subpaths.ts');
  assert.equal(node(folder, 'readme.js'), firstBlock('README.md', 'text'));
  node(folder, 'subpaths.js');
}

function solveOnTwoThreads(folder, ...args) {
  return JSON.parse(pincer(folder, 'solve', ...args, '--threads=2', '--output=json', '--quiet'));
}

/** Needs logic-solver in the project. A cycle of nine has a least vertex cover of five. */
export function checkSatEngine(folder) {
  const clauses = Array.from(
    { length: 9 },
    (_, i) => `h ${i + 1} ${((i + 1) % 9) + 1} 0\n1 -${i + 1} 0\n`,
  );
  writeFileSync(join(folder, 'cover.wcnf'), clauses.join(''));
  writeFileSync(join(folder, 'minisat.js'), fixture('minisat.js'));
  const flags = ['--plugin=./minisat.js', '--pipeline=core-guided(engine=minisat)'];
  const { status, objective, provedBy } = solveOnTwoThreads(folder, 'cover.wcnf', ...flags);
  assert.deepEqual([status, objective, provedBy], ['optimal', 5, 'core-guided']);
}

/** The format of the guide goes through solve, verify and bench. */
export function checkFormat(folder) {
  const source = firstBlock('docs/guides/format.md', 'ts').replaceAll("'@pincer/", "'pincer/");
  writeFileSync(join(folder, 'knapsack.ts'), source);
  compile(folder, 'knapsack.ts');
  mkdirSync(join(folder, 'trips'));
  const file = 'trips/hike.knap';
  writeFileSync(join(folder, file), 'capacity 10\ntent 6 30\nstove 5 20\nrope 5 19\nmap 1 4\n');
  const plugin = '--plugin=./knapsack.js';

  const answer = solveOnTwoThreads(folder, file, plugin, '--solution=packed.json');
  assert.deepEqual(
    [answer.status, answer.objective, answer.take],
    ['optimal', 39, ['stove', 'rope']],
  );
  assert.equal(pincer(folder, 'verify', file, 'packed.json', plugin), 'valid: objective 39\n');

  for (const flag of ['--jobs=2', '--threads=2']) {
    pincer(folder, 'bench', 'trips', plugin, flag, '--quiet', '--results=runs.jsonl');
  }
  const runs = readFileSync(join(folder, 'runs.jsonl'), 'utf8').trim().split('\n');
  assert.deepEqual(
    runs.map((line) => JSON.parse(line)).map((run) => `${run.status} ${run.objective}`),
    ['optimal 39', 'optimal 39'],
  );
}
