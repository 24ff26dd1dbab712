import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { fixture, folderWith, SMALL } from './command.js';

const PLUGINS = `--plugin=${fixture('plugins.js')}`;
const runsIn = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function outside(name, ...lines) {
  const command = [process.execPath, fixture('outside-solver.js'), ...lines];
  return `--solver=${name}=${JSON.stringify(command)}`;
}

test('killed part-way and run again, it has each result exactly once', async () => {
  const files = {
    'in/a.wcnf': SMALL,
    'in/b.wcnf': '1 -1 -2 -3 0\n',
    'in/c.wcnf': SMALL,
    closed: '',
  };
  const folder = folderWith(files);
  const line = 'bench in --pipeline gate --seeds 2 --work-limit 1e15 --results r.jsonl';
  const { child, ended, until } = folder.start(line, PLUGINS);
  await until('stderr', /\[2\/6\]/);
  child.kill('SIGKILL');
  await ended;
  const before = folder.read('r.jsonl');
  folder.write('r.jsonl', `${before}{"version":1,"file":"b.w`);
  rmSync(join(folder.path, 'closed'));

  expect((await folder.run(line, PLUGINS, '--jobs=2')).status).toBe(0);
  const after = folder.read('r.jsonl');
  expect(after.startsWith(before)).toBe(true);
  expect(
    runsIn(after)
      .map(({ file, seed }) => file[0] + seed)
      .sort()
      .join(),
  ).toBe('a1,a2,b1,b2,c1,c2');
});

test('Ctrl-C records no half-done run', async () => {
  const folder = folderWith({ 'in/a.wcnf': SMALL, 'in/b.wcnf': '1 -1 -2 -3 0\n', closed: '' });
  const line = 'bench in --pipeline gate --time-limit 1000 --results r.jsonl';
  const { child, ended, until } = folder.start(line, PLUGINS);
  await until('stderr', /\[1\/2\]/);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 130,
    stderr: expect.stringContaining('1 run to go'),
  });
  expect(runsIn(folder.read('r.jsonl'))).toHaveLength(1);
});

test('a file name stays text in the CSV and the page', async () => {
  const name = '=1+1,<b>.wcnf';
  const folder = folderWith({ [`in/${name}`]: '-3 1 0\n' });
  await folder.run('bench in --time-limit 1000 --csv r.csv --report r.html');
  expect([...csvParse(folder.read('r.csv'))]).toMatchObject([
    { file: `'${name}`, objective: '-3' },
  ]);
  const { document } = parseHTML(folder.read('r.html'));
  expect(document.querySelector('details td').textContent).toBe(name);
  expect(document.querySelector('b')).toBeNull();
  expect(document.querySelector('svg')).not.toBeNull();
});

test('an index gives suites, formats and references, also to whole-command runs', async () => {
  const index = [
    'path\tformat\tsuites\treference\tkind',
    'a.wcnf\t\tx,y\t9007199254740993\toptimum',
    'b.cnf\tsat\ty\t\tunsatisfiable',
    'c.wcnf\twcnf\ty\t1\tbest-known',
    'missing.wcnf\twcnf\tz\t\t',
  ];
  const folder = folderWith({
    'in/index.tsv': index.join('\n'),
    'in/a.wcnf': '9007199254740993 1 0\n9007199254740995 -1 0\n',
    'in/b.cnf': 'p cnf 1 2\n1 0\n-1 0\n',
    'in/c.wcnf': SMALL,
  });
  const { status, stdout, stderr } = await folder.run(
    'bench in/index.tsv --suite y --threads 2 --time-limit 1000 --output csv',
  );
  expect([...csvParse(stdout)]).toMatchObject([{ files: '3', proved: '2', flagged: '1' }]);
  expect(stderr).toMatch(/c\.wcnf.*calls 2 optimal, but a solution of 1 is known/);
  expect(status).toBe(1);
});

test("every outside solver's claim is checked", async () => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  await folder.run(
    'bench a.wcnf --time-limit 1000 --csv r.csv',
    outside('right', 'c $(hello); {seed}', 'o 3', 'v 10', 'o 2', 's OPTIMUM FOUND', 'v -1', 'v 2'),
    outside('early', 'o 3', 's OPTIMUM FOUND', 'v 10'),
    outside('boastful', 'o 1', 's SATISFIABLE', 'v 10'),
    outside('invalid', 'o 0', 's SATISFIABLE', 'v 00'),
    outside('gloomy', 's UNSATISFIABLE'),
    outside('empty-handed', 'o 2', 's OPTIMUM FOUND'),
    outside('mute'),
  );
  const flags = Object.fromEntries(
    csvParse(folder.read('r.csv')).map((run) => [run.solver, run.flag]),
  );
  expect(flags).toEqual({
    right: '',
    early: expect.stringContaining('calls 3 optimal'),
    boastful: expect.stringContaining('says 1, but its solution gives 3'),
    invalid: expect.stringContaining('hard clause'),
    gloomy: expect.stringContaining('no solution, but one is known'),
    'empty-handed': expect.stringContaining('prints none'),
    mute: expect.stringContaining('no answer'),
  });
});

test('a solver that ignores its limit is ended', async () => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const deaf = [
    process.execPath,
    '-e',
    'process.on("SIGTERM", () => {}); setInterval(() => {}, 1e3)',
  ];
  await folder.run(
    'bench a.wcnf --time-limit 0.3 --results r.jsonl --solver',
    JSON.stringify(deaf),
  );
  expect(runsIn(folder.read('r.jsonl'))).toMatchObject([{ status: 'unknown', objective: null }]);
});

test.each([
  ['bench index.tsv --suite nope', /no suite "nope". Its suites: x/],
  ['bench a.wcnf --solver ["./missing"]', /Cannot run \.\/missing/],
  ['bench a.wcnf --solver "rc2.py"', /JSON list/],
  ['bench a.wcnf --sweep n=1,2', /no pipeline or solver has \{n\}/],
  ['bench a.wcnf --show nodes:mode', /:geomean, not "nodes:mode"/],
  ['bench a.wcnf --export .', /folder of its own/],
  ['bench a.wcnf --results notes.txt', /notes\.txt:1: /],
])('"%s" is refused', async (line, message) => {
  const files = { 'a.wcnf': SMALL, 'index.tsv': 'path\tsuites\na.wcnf\tx\n', 'notes.txt': 'mine' };
  const folder = folderWith(files);
  expect(await folder.run(line)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(folder.read('notes.txt')).toBe('mine');
});
