import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from './command.js';

/** Version 0.1.0 wrote these files. Users have their like, so they are never edited. */
function storedFiles() {
  const folder = folderWith();
  cpSync(fileURLToPath(new URL('released/0.1.0', import.meta.url)), folder.path, {
    recursive: true,
  });
  return folder;
}

test.each([
  ['problems/clauses.wcnf', 'clauses', 1],
  ['problems/cut.csv', 'cut', 41],
  ['energy.qubo', 'energy', -6],
  ['cycle.hcp', 'cycle', 0],
])('the stored solutions of %s are valid', async (problem, name, objective) => {
  const { json } = storedFiles();
  for (const solution of [`${name}.sol`, `${name}.json`]) {
    expect(await json('verify', problem, solution)).toMatchObject({ valid: true, objective });
  }
});

test.each([
  ['clauses-old.wcnf', 1],
  ['cut.wcnf', 41],
  ['cut.mtx', 41],
  ['cut.col', 41],
  ['energy.wcnf', -6],
  ['cycle.cnf', 0],
])('the converted problem %s keeps its optimum', async (file, objective) => {
  const answer = await storedFiles().json(`solve ${file} --threads 1`);
  expect(answer).toMatchObject({ status: 'optimal', objective });
});

test('a stored pipeline runs, with its options', async () => {
  const { json } = storedFiles();
  expect(
    await json('solve problems/clauses.wcnf --threads 1 --pipeline pipeline.json'),
  ).toMatchObject({
    status: 'optimal',
    objective: 1,
    pipeline: expect.stringContaining('lagrangian(parts=2, dual=subgradient, scouting=5)'),
  });
});

test('stored benchmark results are resumed, with no run repeated', async () => {
  const { run, read } = storedFiles();
  const before = read('runs.jsonl');
  const { status, stdout } = await run('bench problems --time-limit 5 --results runs.jsonl');
  expect(status).toBe(0);
  expect(stdout).toMatch(/default +2 +2 /);
  expect(read('runs.jsonl')).toBe(before);
});

test('stored benchmark results stand beside new runs, in every table and chart', async () => {
  const { run, read } = storedFiles();
  const before = read('runs.jsonl');
  const { stdout } = await run(
    'bench problems --time-limit 5 --results runs.jsonl --pipeline default --pipeline johnson',
    '--show=proved,work',
    '--export=out',
  );
  expect(stdout).toMatch(/default +2 +2 +-\njohnson +2 +0 +\d+/);
  expect(read('runs.jsonl').slice(before.length).trim().split('\n')).toHaveLength(2);
  expect(read('out/quality.svg')).toContain('default');
});
