import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { generate, writeProblem } from '@pincer/problems';
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { fixture, folderWith, SMALL } from './command.js';

function randomFiles() {
  const files = [12, 16, 20].map((variables) => {
    const { problem } = generate('ksat', { k: 2, variables, clauses: 8 * variables });
    return [`in/${variables}.wcnf`, [...writeProblem(problem, 'wcnf')].join('')];
  });
  return folderWith(Object.fromEntries(files));
}

const script = (name, code, ...words) =>
  `--solver=${name}=${JSON.stringify([process.execPath, '-e', code, ...words])}`;

const bySolver = (text, column) =>
  Object.fromEntries(csvParse(text).map((run) => [run.solver, run[column]]));

test('two bounders are compared by the nodes that solve reports', async () => {
  const folder = randomFiles();
  const search = (bounder) => `branch-and-bound(bounder=${bounder})`;
  const { stdout } = await folder.run(
    'bench in --work-limit 1e9 --show nodes:total --table files --output csv --export in/out',
    ...['resolution', 'propagation'].map((name) => `--pipeline=${name}=${search(name)}`),
  );
  const { stages } = await folder.json(
    `solve in/20.wcnf --threads 1 --work-limit 1e9 --pipeline ${search('resolution')}`,
  );
  const rows = csvParse(stdout);
  expect(rows[2]).toMatchObject({ file: '20.wcnf', resolution: `${stages[0].metrics.nodes}` });
  const total = rows.reduce((sum, row) => sum + Number(row.resolution), 0);
  expect(folder.read('in/out/summary.tex')).toContain(`resolution & 3 & ${total} \\\\`);
  expect(folder.read('in/out/files-nodes.svg').match(/<circle/g)).toHaveLength(3);
});

test('a sweep runs each value, beside a solver that has no such option', async () => {
  const folder = randomFiles();
  const line = [
    'bench in --work-limit 1e9 --sweep n=1,50 --results r.jsonl --table sweep --output csv',
    '--pipeline sample=johnson|sample(trials={n}) --pipeline johnson|greedy',
  ].join(' ');
  const trials = csvParse((await folder.run(line, '--show=trials', '--csv=runs.csv')).stdout);
  expect([...trials]).toEqual([
    { n: '1', sample: '1', 'johnson|greedy': '' },
    { n: '50', sample: '50', 'johnson|greedy': '' },
  ]);
  expect(bySolver(folder.read('runs.csv'), 'sample.trials')).toEqual({
    'sample, n=1': '1',
    'sample, n=50': '50',
    'johnson|greedy': '',
  });

  const stored = folder.read('r.jsonl');
  const { stdout, stderr } = await folder.run(line, '--seeds=2', '--stored-only', '--export=out');
  const [few, many] = csvParse(stdout);
  expect(Number(many.sample)).toBeGreaterThan(Number(few.sample));
  expect(many['johnson|greedy']).toBe(few['johnson|greedy']);
  expect(stderr).toContain('has 9 of 18 runs');
  expect(folder.read('r.jsonl')).toBe(stored);
  expect(readdirSync(join(folder.path, 'out'))).toEqual(
    expect.arrayContaining(['sweep-score.svg', 'sweep-score.md', 'sweep-score.tex', 'quality.svg']),
  );
});

test('several sources give each file once, and namesakes their paths', async () => {
  const folder = folderWith({
    'a/x.wcnf': SMALL,
    'b/x.wcnf': '7 0\n',
    'b/y.wcnf': SMALL,
    'c.tsv': 'path\na/out/z.wcnf\n',
    'a/out/z.wcnf': '5 0\n',
    'a/out/summary.csv': 'not a problem',
  });
  const line = 'bench a b b/y.wcnf c.tsv --export a/out --table files --output csv';
  const { stdout } = await folder.run(line);
  expect(stdout).toBe('file,default\na/out/z.wcnf,5\na/x.wcnf,2\nb/x.wcnf,7\ny.wcnf,2\n');
});

test('whole commands on one and two threads are told apart, and keep a trace', async () => {
  const folder = folderWith({ 'a.wcnf': SMALL });
  const { stdout, stderr } = await folder.run(
    'bench a.wcnf --threads 1,2 --time-limit 1000 --results r.jsonl --show nodez',
  );
  expect(stdout).toMatch(/default, 1 thread +1 +-\ndefault, 2 threads +1 +-/);
  expect(stderr).toMatch(/No run has the metric "nodez".*core-guided\.conflicts/);
  const runs = folder.read('r.jsonl').trim().split('\n').map(JSON.parse);
  expect(runs.map(({ threads, trace }) => [threads, trace.at(-1)[1]])).toEqual([
    [1, 2],
    [2, 2],
  ]);
});

test("a SAT solver's exit status and result file are read", async () => {
  const folder = folderWith({ 'a.cnf': 'p cnf 2 2\n1 2 0\n-1 0\n%\n0\n' });
  const writes = (text) => `fs.writeFileSync(process.argv[2], '${text}'); process.exit(10)`;
  const isPlain = `/^(c.*\\n)*p cnf 2 2\\n1 2 0\\n-1 0\\n$/.test(fs.readFileSync(process.argv[1]))`;
  await folder.run(
    'bench a.cnf --format sat --time-limit 1000 --csv r.csv',
    script('bare', `process.exit(${isPlain} ? 10 : 1)`, '{cnf}'),
    script('shown', writes('SAT\\n-1 2 0\\n'), '{cnf}', '{result}'),
    script('wrong', writes('SAT\\n1 2 0\\n'), '{cnf}', '{result}'),
    script('gloomy', 'process.exit(20)', '{cnf}'),
  );
  expect(bySolver(folder.read('r.csv'), 'status')).toMatchObject({
    bare: 'optimal',
    shown: 'optimal',
  });
  expect(bySolver(folder.read('r.csv'), 'flag')).toEqual({
    bare: '',
    shown: '',
    wrong: expect.stringContaining('hard clause'),
    gloomy: expect.stringContaining('one is known'),
  });
});

test('a MaxSAT solver on a copy answers for a cut, an energy and rows', async () => {
  const folder = folderWith({
    'index.tsv': 'path\tformat\ncut.txt\tmaxcut\nspins.txt\tising\nrows.opb\topb\n',
    'cut.txt': '3 3\n1 2 2\n2 3 3\n1 3 4\n',
    'spins.txt': '2 3\n1 1 2\n1 2 -3\n2 2 1\n',
    'rows.opb': 'min: -3 x1 -4 x2 -5 x3 -6 x4 ;\n-2 x1 -3 x2 -4 x3 -5 x4 >= -8 ;\n',
  });
  const pincer = [process.execPath, fixture('../../bin/pincer.js'), 'solve', '--threads=1'];
  const { stdout, stderr } = await folder.run(
    'bench index.tsv --time-limit 1000 --table files --pipeline default',
    `--solver=copy=${JSON.stringify([...pincer, '--output=competition', '{wcnf-old}'])}`,
    script('sat', '', '{cnf}'),
  );
  expect(stdout).toMatch(
    /cut.txt +7\* +7\* +-\nrows.opb +-10\* +-10\* +-\nspins.txt +-6\* +-6\* +-/,
  );
  expect(stderr).toContain('{cnf} cannot hold this problem');
});

test.skipIf(process.platform === 'win32')(
  'a solver may answer when it is told to stop',
  async () => {
    const folder = folderWith({
      'a.wcnf': SMALL,
      'anytime.sh': `trap 'echo o 2; echo s OPTIMUM FOUND; echo v 01; exit 30' TERM\necho o 3\nsleep 100 & wait`,
    });
    await folder.run('bench a.wcnf --time-limit 1 --results r.jsonl --solver', 'sh anytime.sh');
    const { trace, ...run } = JSON.parse(folder.read('r.jsonl'));
    expect(run).toMatchObject({ status: 'feasible', objective: '2' });
    expect(trace.at(-1)[1]).toBe(2);
  },
);
