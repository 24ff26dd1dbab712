import { createRandom } from '@pincer/core';
import { expect, test } from 'vitest';
import { folderWith } from './command.js';

const DRINKS = 'h 1 2 0\n2 -1 0\n3.5 -2 0\n9 3 0\n';

async function answerTo(line: string, name: string, text: string) {
  const { stdout } = await folderWith({ [name]: text }).run(`${line} ${name} --output json`);
  return JSON.parse(stdout);
}

test('--best lists solutions in order with their broken clauses, and verify reads it', async () => {
  const folder = folderWith({ 'a.wcnf': DRINKS });
  const line = 'solve a.wcnf --threads 1 --best 9 --broken --solution a.json';
  const { stdout } = await folder.run(line);
  expect(stdout).toMatch(/solution 2 +cost 3.5: 011\n +broken +3.5 -2 0\n/);
  expect(stdout).toMatch(/list ended +there are no more/);
  const { solutions, broken, listEndedBy } = JSON.parse(folder.read('a.json'));
  expect(solutions.map(({ objective }) => objective)).toEqual([2, 3.5, 5.5, 11, 12.5, 14.5]);
  expect([broken, listEndedBy]).toEqual([[{ weight: 2, clause: [-1] }], 'proof']);
  expect((await folder.run('verify a.wcnf a.json')).stdout).toBe('valid: cost 2\n');
});

test.each([
  ['a.csv', 'a,b,1\nb,c,2\na,c,4\n', [6, 5, 3, 0]],
  ['a.opb', 'min: +1 x1 +2 x2 +4 x1 x3 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n', [2, 3, 5, 7]],
])('--best lists each solution of %s once', async (name, text, objectives) => {
  const { solutions } = await answerTo('solve --threads 1 --best 5', name, text);
  expect(solutions.map(({ objective }) => objective)).toEqual(objectives);
});

test('a conflict is a file of clauses, of hard ones alone if those have no solution', async () => {
  const folder = folderWith({ 'a.wcnf': DRINKS, 'b.wcnf': 'h 1 0\nh 2 0\nh -1 0\n1 -2 0\n' });
  expect((await folder.run('conflict a.wcnf')).stdout).toMatch(
    /^c .*\nh 1 2 0\n2 -1 0\n3.5 -2 0\n$/,
  );
  expect((await folder.run('conflict b.wcnf')).stdout).toMatch(/^c .*\nh 1 0\nh -1 0\n$/);
  expect(await answerTo('conflict', 'c.wcnf', 'h 1 0\n-3 -1 0\n')).toMatchObject({
    status: 'satisfiable',
  });
});

test('the conflict of a random formula is minimal, by brute force', async () => {
  const random = createRandom(1);
  const literal = () => (1 + random.below(8)) * (random.below(2) ? 1 : -1);
  const lines = Array.from(
    { length: 90 },
    (_, i) => `${i % 4 ? 1 : 'h'} ${literal()} ${literal()} ${literal()} 0\n`,
  );
  const { status, hard, soft } = await answerTo('conflict', 'a.wcnf', lines.join(''));
  const canHold = (clauses) =>
    Array.from({ length: 256 }).some((_, bits) =>
      clauses.every((one) => one.some((l) => ((bits >> (Math.abs(l) - 1)) & 1) === +(l > 0))),
    );
  const clauses = [...hard, ...soft.map(({ clause }) => clause)];
  expect([status, canHold(clauses)]).toEqual(['minimal', false]);
  expect(clauses.filter((left) => !canHold(clauses.filter((one) => one !== left)))).toEqual([]);
});

test.each([
  ['solve a.csv --broken', /takes a file of clauses/],
  ['conflict a.csv', /read as maxcut/],
  ['solve a.csv --best 2 --format hamiltonian', /this one is hamiltonian/],
  ['solve a.csv --best 2 --output competition', /--output json/],
])('"%s" is refused', async (line, message) => {
  const { status, stderr } = await folderWith({ 'a.csv': 'a,b\nb,c\nc,a\n' }).run(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
