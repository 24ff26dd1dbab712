import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { fixture, folderWith, SMALL } from './command.js';

const PLUGINS = `--plugin=${fixture('plugins.js')}`;
const small = () => folderWith({ 'a.wcnf': SMALL });

describe('answers', () => {
  test('text is for people, and standard error stays free of results', async () => {
    const { status, stdout, stderr } = await small().run('solve a.wcnf --quiet');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^status +optimal\ncost +2\nlower bound +2\n.*assignment +01\n$/s);
  });

  test('JSON keeps digits that a double would lose', async () => {
    const folder = folderWith({ 'a.wcnf': '9007199254740993 1 0\n9007199254740995 -1 0\n' });
    const { stdout } = await folder.run('solve a.wcnf --output json');
    expect(stdout).toContain('"objective":9007199254740993,"bound":9007199254740993');
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'optimal',
      sense: 'minimize',
      assignment: '0',
      stoppedBy: 'proof',
      pipeline: expect.any(String),
      stages: expect.any(Array),
    });
  });

  test.each([
    [SMALL, [], 30, /^(o \d\n)*o 2\ns OPTIMUM FOUND\nv 01\n$/],
    [SMALL, [PLUGINS, '--pipeline=ones'], 10, /^o 5\ns SATISFIABLE\nv 11\n$/],
    ['h 1 0\nh -1 0\n', [], 20, /^s UNSATISFIABLE\n$/],
    ['h -1 0\n', [PLUGINS, '--pipeline=ones'], 0, /^s UNKNOWN\n$/],
  ])('competition output follows the Evaluation (%#)', async (text, more, status, lines) => {
    const folder = folderWith({ 'a.wcnf': text });
    const ended = await folder.run('solve a.wcnf --threads 1 --output competition', ...more);
    expect(ended).toMatchObject({ status, stdout: expect.stringMatching(lines) });
  });

  test('a cut is given by its vertex names', async () => {
    const folder = folderWith({ 'g.csv': 'ann,bob,2.5\nbob,cy,1\nann,cy,-1\n' });
    const { sense, objective, sides } = await folder.json('solve g.csv --format maxcut');
    expect([sense, objective, sides.sort()]).toEqual(['maximize', 3.5, [['ann', 'cy'], ['bob']]]);
  });

  test('compressed standard input is read', async () => {
    const { child, ended } = folderWith().start('solve - --output json');
    child.stdin.end(gzipSync(SMALL));
    expect(JSON.parse((await ended).stdout).objective).toBe(2);
  });

  test('a saved solution starts a later run, from a pipeline file', async () => {
    const folder = folderWith({ 'a.wcnf': SMALL, 'p.json': '{ "plugin": "ones" }' });
    await folder.run('solve a.wcnf --solution a.sol');
    const answer = await folder.json('solve a.wcnf --start a.sol --pipeline p.json', PLUGINS);
    expect(answer).toMatchObject({ objective: 2, foundBy: 'start', pipeline: 'ones' });
    expect(readdirSync(folder.path).sort()).toEqual(['a.sol', 'a.wcnf', 'p.json']);
  });

  test('an outside plugin runs on a worker thread', async () => {
    const { stages } = await small().json('solve a.wcnf --threads 2 --pipeline ones', PLUGINS);
    expect(stages.some(({ metrics }) => metrics.threadId > 0)).toBe(true);
  });

  test('a false proof gives the checked solution, the culprit and status 1', async () => {
    const ended = await small().run(
      'solve a.wcnf --threads 1 --pipeline liar --output json',
      PLUGINS,
    );
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('liar proved') });
    expect(JSON.parse(ended.stdout)).toMatchObject({ status: 'feasible', objective: 5, bound: 0 });
  });

  test('the report is one page, where names stay text', async () => {
    const name = '<img src=x>&amp;.csv';
    const folder = folderWith({ [name]: '<b>,</dd>,1\n' });
    await folder.run('solve --format maxcut --report r.html', name);
    const { document } = parseHTML(folder.read('r.html'));
    expect(document.querySelector('h1').textContent).toBe(name);
    expect(document.querySelector('details').textContent).toContain('<b>');
    expect(document.querySelectorAll('svg')).toHaveLength(2);
    expect(document.querySelectorAll('b, img, script, link, [src], [href]')).toHaveLength(0);
  });

  test('the report says what the answer means, under the warning of a cut-off file', async () => {
    const folder = folderWith({ 'a.wcnf': 'p wcnf 1 9\n2 1 0\n3 -1 0\n' });
    await folder.run('solve a.wcnf --threads 1 --report r.html');
    const { document } = parseHTML(folder.read('r.html'));
    expect(document.querySelector('[role=alert]').textContent).toMatch(/9 clauses, but .* has 2/);
    expect(document.querySelector('h2').textContent).toBe('The best possible cost is 2');
  });

  test.each([
    ['a negative weight', '-4 1 0\n1 1 0\n', '-3'],
    ['no top', 'p wcnf 1 2\n50 1 0\n6 -1 0\n', '6'],
    ['a top below the soft sum', 'p wcnf 1 3 5\n5 1 0\n4 -1 0\n4 -1 0\n', '8'],
    ['unsatisfiable CNF', 'p cnf 1 2\n1 0\n-1 0\n', '1'],
    ['empty, repeated and always true clauses', '4 0\n9 1 -1 0\n1 2 0\n1 2 0\n3 -2 0\n', '6'],
    [
      'weights past doubles',
      '18014398509481986 1 0\n18014398509481985 -1 0\n',
      '18014398509481985',
    ],
    ['decimals', 'h -1 0\n0.7 1 0\n0.1 1 0\n', '0.8'],
    [
      'light clauses that outweigh the heaviest',
      '7 1 0\n4 -1 2 0\n4 -1 3 0\nh -2 0\nh -3 0\n',
      '7',
    ],
    ['conflicting hard clauses', 'h 1 0\nh -1 2 0\nh -2 0\n', 'infeasible'],
    ['no clauses', 'c nothing\n', '0'],
  ])('a file with %s is solved exactly', async (_, text, optimum) => {
    const { stdout } = await folderWith({ 'a.wcnf': text }).run('solve a.wcnf --threads 1');
    const [, status, cost = status] = /^status +(\w+).*\n(?:cost +(\S+))?/.exec(stdout);
    expect([status, cost]).toEqual([optimum === 'infeasible' ? optimum : 'optimal', optimum]);
  });
});

describe('stopping', () => {
  const idle = (folder, ...more) =>
    folder.start('solve a.wcnf --output competition --pipeline idle', PLUGINS, ...more);

  test.each([
    ['SIGINT', '--threads=1'],
    ['SIGTERM', '--threads=2'],
  ])('%s prints the best answer so far (%s)', async (signal, threads) => {
    const { child, ended, until } = idle(small(), threads);
    await until('stdout', /o 5/);
    child.kill(signal);
    expect(await ended).toMatchObject({ status: 10, stdout: 'o 5\ns SATISFIABLE\nv 11\n' });
  });

  test.skipIf(process.platform === 'win32')('a second Ctrl-C ends a stalled save', async () => {
    const folder = small();
    execFileSync('mkfifo', ['pipe'], { cwd: folder.path });
    const { child, ended, until } = idle(folder, '--threads=1', '--solution=pipe');
    await until('stdout', /o 5/);
    child.kill('SIGINT');
    await until('stdout', /v 11/);
    const presses = setInterval(() => child.kill('SIGINT'), 100);
    expect((await ended.finally(() => clearInterval(presses))).signal).toBe('SIGINT');
  });

  test('Ctrl-C holds while the input stalls, and an unlimited run says so', async () => {
    const { child, ended, until } = folderWith().start('solve - --output json');
    await until('stderr', /Ctrl-C/);
    child.kill('SIGINT');
    expect(JSON.parse((await ended).stdout)).toMatchObject({
      status: 'unknown',
      stoppedBy: 'signal',
    });
  });

  test.skipIf(process.platform === 'win32')('the time limit holds on a silent pipe', async () => {
    const folder = folderWith();
    execFileSync('mkfifo', ['pipe'], { cwd: folder.path });
    const answer = await folder.json('solve pipe --time-limit 0.3');
    expect(answer).toMatchObject({ status: 'unknown', objective: null, stoppedBy: 'time' });
  });

  test('a closed output ends the run quietly', async () => {
    const { child, ended } = idle(small(), '--threads=1', '--quiet');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ signal: null, stderr: '' });
  });

  test("the process ends despite a plugin's leftover timer", async () => {
    const answer = await small().json('solve a.wcnf --threads 1 --pipeline untidy', PLUGINS);
    expect(answer.objective).toBe(5);
  });

  test('--gap ends the run', async () => {
    const answer = await small().json('solve a.wcnf --gap 1 --pipeline idle', PLUGINS);
    expect(answer.stoppedBy).toBe('gap');
  });

  test('a seed and a work limit decide the result', async () => {
    const folder = folderWith();
    await folder.run('generate ksat --variables 200 --clauses 2000 --out a.wcnf');
    const solve = (seed) =>
      folder.json(`solve a.wcnf --work-limit 3e6 --seed ${seed} --pipeline weighting&core-guided`);
    const [first, again, other] = [await solve(1), await solve(1), await solve(2)];
    expect(again).toMatchObject({
      assignment: first.assignment,
      work: first.work,
      stoppedBy: 'work',
    });
    expect(other.assignment).not.toBe(first.assignment);
  });
});

test.each([
  ['solve broken.wcnf', /broken\.wcnf:2: /],
  ['solve missing.wcnf', /Cannot read missing\.wcnf: no such file/],
  ['solve .', /it is a folder/],
  ['solve a.wcnf --time-limit soon', /--time-limit/],
  ['solve - --pipeline spd', /Did you mean "sdp"/],
  ['solve - --pipeline wieghting', /Did you mean "weighting"/],
  ['solve a.wcnf --pipeline broken.json', /broken\.json: /],
  ['solve a.wcnf --plugin ./missing.js', /missing\.js/],
  ['solve - --solution no/folder.sol', /Cannot write no\/folder\.sol/],
  ['solve a.wcnf --report ./a.wcnf', /also an input/],
  ['solve - --start -', /Only one file/],
  ['slove', /Did you mean solve/],
])('"%s" is refused with status 2 and no stack trace', async (line, message) => {
  const folder = folderWith({
    'a.wcnf': SMALL,
    'broken.wcnf': 'h 1 0\n2 x 0\n',
    'broken.json': '{',
  });
  const { status, stdout, stderr } = await folder.run(line);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});
