import { expect, test } from 'vitest';
import { fixture, folderWith, SMALL } from './command.js';

test.each([
  ['o 3\nv 1 -2\n', 0, /^valid: cost 3\n$/],
  ['o 2\nv 10\n', 1, /^invalid: .*claimed objective is 2/],
  ['v 00\n', 1, /^invalid: .*hard clause/],
  ['hello\n', 2, /a\.sol:1: /],
])('verify judges %j', async (solution, status, message) => {
  const ended = await folderWith({ 'a.wcnf': SMALL, 'a.sol': solution }).run('verify a.wcnf a.sol');
  expect(ended.status).toBe(status);
  expect(ended.stdout + ended.stderr).toMatch(message);
});

test('a converted graph has the same best cut, and its solution verifies on the original', async () => {
  const folder = folderWith({ 'g.txt': '3 3\n1 2 2.5\n2 3 1\n1 3 -1\n' });
  await folder.run('convert g.txt g.wcnf');
  const answer = await folder.json('solve g.wcnf --solution g.json');
  expect(answer).toMatchObject({ status: 'optimal', sense: 'maximize', objective: 3.5 });
  expect((await folder.run('verify g.txt g.json')).stdout).toBe('valid: cut 3.5\n');
});

test('a cycle is printed, saved, and verified under another encoding', async () => {
  const folder = folderWith();
  await folder.run('generate hamiltonian --vertices 7 --edges 12 --out g.hcp');
  const { cycle } = await folder.json('solve g.hcp --encoding compact --solution g.sol');
  expect(cycle.toSorted()).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect((await folder.run('verify g.hcp g.sol')).stdout).toBe('valid: a Hamiltonian cycle\n');
  expect((await folder.run('convert g.hcp --to cnf')).stdout).toMatch(/^p cnf /m);
});

test('a graph with no cycle says so', async () => {
  const folder = folderWith({ 'g.txt': '4 4\n1 2\n2 3\n3 1\n3 4\n' });
  const { status, stdout } = await folder.run('solve g.txt --format hamiltonian');
  expect([status, stdout]).toEqual([0, expect.stringContaining('there is no Hamiltonian cycle')]);
});

test('generate repeats by its seed, and saves what it planted', async () => {
  const folder = folderWith();
  const line = 'generate ksat --variables 9 --clauses 90 --max-weight 5 --planted --seed 4';
  await folder.run(`${line} --out a.wcnf --solution a.sol`);
  expect((await folder.run(line)).stdout).toBe(folder.read('a.wcnf'));
  expect(await folder.json('verify a.wcnf a.sol')).toMatchObject({ valid: true, objective: 0 });
});

test('a reader that leaves early is no error', async () => {
  const { child, ended, until } = folderWith().start('generate ksat --clauses 100000');
  await until('stdout', /./);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('a conversion that would lose something leaves the output alone', async () => {
  const folder = folderWith({ 'a.wcnf': SMALL, 'a.cnf': 'mine' });
  expect((await folder.run('convert a.wcnf a.cnf')).status).toBe(2);
  expect(folder.read('a.cnf')).toBe('mine');
});

test('plugins lists outside ones too, and explains one', async () => {
  const folder = folderWith();
  const list = await folder.run('plugins --plugin', fixture('plugins.js'));
  expect(list.stdout).toMatch(/^search\n.*^ {2}ones +A plugin for tests/ms);
  expect((await folder.run('plugins hyperplane')).stdout).toMatch(/trials.*a whole number/s);
});

test('--version prints the version', async () => {
  const ended = await folderWith().run('--version');
  expect(ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\S*\n$/) });
});
