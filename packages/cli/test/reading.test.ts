import { expect, test } from 'vitest';
import { folderWith } from './command.js';

/** 3·x₁ − 5·x₁·x₂ as a QUBO. As an Ising problem its least energy is −8. */
const TERMS = '2 2\n1 1 3\n1 2 -5\n';

test('the flags choose a convention, and every form of answer says how the file was read', async () => {
  const { json, run } = folderWith({ 'a.txt': TERMS });
  const line = 'solve a.txt --threads 1 --format qubo';
  expect(await json(`${line} --couplers once`)).toMatchObject({
    objective: -2,
    readAs: { layout: 'Gset', size: { variables: 2, entries: 2 }, couplers: 'once' },
  });
  const words = 'qubo, Gset, couplers twice, 2 variables, 2 entries';
  const { stdout, stderr } = await run(`${line} --maximize`);
  expect(stdout).toMatch(new RegExp(`energy +3\n[^]*read as +${words}\n`));
  expect(stderr).toMatch(/counts twice.*--couplers once/);
  expect((await run(`${line} --output competition`)).stderr).toContain(`read as ${words}\n`);
});

test('weights with all the digits of a double end optimal, unless rounding hides one', async () => {
  const triangle = '0 1 0.48492511222773416\n1 2 0.5384787957378443\n0 2 0.027974984083842358\n';
  const { run } = folderWith({ 'a.edgelist': triangle, 'b.wcnf': 'h -1 0\n1e30 1 0\n0.5 1 0\n' });
  expect((await run('solve a.edgelist --threads 1')).stdout).toMatch(
    /status +optimal\ncut +1\.02340390796557846\n/,
  );
  expect((await run('solve b.wcnf --threads 1')).stdout).toMatch(
    /status +feasible\n.*only for rounded weights/s,
  );
});

test('a missing file cites no line', async () => {
  expect((await folderWith().run('solve gone.wcnf')).stderr).toMatch(/^error: Cannot read gone/);
});

test('an index gives each file its reading, under titles in any case', async () => {
  const rows = [
    'Path\t Format\tCOUPLERS\tMaximize',
    'a\tIsing',
    'b\tqubo\tonce',
    'c\tqubo\tonce\tyes',
  ];
  const index = `\n${rows.join('\r\n')}`;
  const { run, read } = folderWith({ a: TERMS, b: TERMS, c: TERMS, 'index.tsv': index });
  await run('bench index.tsv --results runs.jsonl');
  const runs = read('runs.jsonl').trim().split('\n');
  expect(runs.map((line) => JSON.parse(line).objective)).toEqual(['-8', '-2', '3']);
});
