import { expect, test } from 'vitest';
import { proofCurve, qualityCurves } from '../src/bench/curves.js';
import { judge } from '../src/bench/judge.js';
import { measureOf } from '../src/bench/measures.js';
import { provedByAll, tablesOf } from '../src/bench/report.js';
import { spreadOf } from '../src/bench/summary.js';
import { TABLE_FORMS } from '../src/bench/table-forms.js';
import { Trace } from '../src/bench/trace.js';

const BASE = { file: 'a', seed: 1, timeLimit: 10, sense: 'minimize', seconds: 1 };
const found = (objective, more = {}) => ({
  ...BASE,
  status: 'feasible',
  objective,
  bound: null,
  ...more,
});
const proved = (objective, more = {}) =>
  found(objective, { status: 'optimal', bound: objective, ...more });
const nothing = (more = {}) => found(null, { status: 'unknown', ...more });
const optimum = (objective) => ({ reference: { kind: 'optimum', objective } });
const figure = (name, runs) => spreadOf(runs, measureOf(name));
const stage = (name, metrics, work = 1) => ({ name, metrics, work, seconds: 0.5 });

function figuresOf(runs) {
  const figures = ['proved', 'par2', 'score', 'gap'].map((name) => [name, figure(name, runs)]);
  return { ...Object.fromEntries(figures), flagged: runs.filter((run) => run.flag).length };
}

/** Each solver's runs, judged file by file against the others'. */
function field(solvers) {
  const runs = Object.entries(solvers).flatMap(([name, own]) =>
    own.map((run) => ({ ...run, solver: name })),
  );
  const files = [...new Set(runs.map((run) => run.file))];
  const judged = files.flatMap((file) =>
    judge(
      {},
      runs.filter((run) => run.file === file),
    ),
  );
  return Object.keys(solvers).map((name) => ({
    name,
    series: name,
    runs: judged.filter((run) => run.solver === name),
  }));
}

test("the score is the Evaluation's, and PAR-2 doubles the limit", () => {
  const {
    proved: count,
    par2,
    score,
    gap,
  } = figuresOf([
    ...judge(optimum('4'), [found('9')]),
    ...judge(optimum('0'), [proved('0', { file: 'b', seconds: 2 })]),
    ...judge(optimum('1'), [nothing({ file: 'c' })]),
  ]);
  expect([count.median, par2.median]).toEqual([1, (20 + 2 + 20) / 3]);
  expect(score.median).toBeCloseTo((5 / 10 + 1 + 0) / 3, 12);
  expect(gap.median).toBeCloseTo((5 / 9 + 0) / 2, 12);
});

test('seeds give a median and a range, against the best that any run found', () => {
  const cuts = ['100', '90', '99', '95'].map((cut, seed) =>
    found(cut, { seed, sense: 'maximize' }),
  );
  const { gap } = figuresOf(judge({}, cuts));
  expect(gap).toEqual({ median: expect.closeTo(0.03, 12), min: 0, max: 0.1 });
});

test.each([
  [optimum('9007199254740992'), proved('9007199254740993'), /calls/],
  [optimum('0.30'), found('0.29'), /beats the reference optimum/],
  [optimum('10'), found('8', { sense: 'maximize', bound: '9' }), /claims the bound 9/],
  [{ reference: { kind: 'infeasible' } }, found('0'), /there is none/],
  [{ reference: { kind: 'feasible' } }, nothing({ status: 'infeasible' }), /one is known/],
])('a contradiction is flagged and earns nothing (%#)', (instance, run, flag) => {
  const judged = judge(instance, [run]);
  expect(judged[0].flag).toMatch(flag);
  expect(figuresOf(judged)).toMatchObject({
    flagged: 1,
    proved: { max: 0 },
    score: { max: 0 },
  });
});

test.each([
  [optimum('0.30'), proved('0.3')],
  [{ reference: { kind: 'best-known', objective: '-5' } }, proved('-6')],
  [{ reference: { kind: 'infeasible' } }, nothing({ status: 'infeasible' })],
])('a sound proof counts (%#)', (instance, run) => {
  expect(figuresOf(judge(instance, [run]))).toMatchObject({ flagged: 0, proved: { min: 1 } });
});

test('a bare "satisfiable" counts, but never against another solver', () => {
  const bare = proved('0', { unchecked: true });
  const none = nothing({ status: 'infeasible' });
  const flags = (instance, runs) => judge(instance, runs).map((run) => run.flag !== undefined);
  expect(figuresOf(judge({ reference: { kind: 'feasible' } }, [bare]))).toMatchObject({
    proved: { min: 1 },
    score: { min: 1 },
  });
  expect(flags({}, [bare, none])).toEqual([true, false]);
  expect(flags({}, [bare, none, proved('0')])).toEqual([false, true, false]);
  expect(flags({ reference: { kind: 'infeasible' } }, [bare])).toEqual([true]);
});

test('the bound is scored against the best solution, in either sense', () => {
  expect(figure('bound', judge(optimum('9'), [found('12', { bound: '4' })])).median).toBe(0.5);
  const cut = found('8', { sense: 'maximize', bound: '19' });
  expect(figure('bound', judge(optimum('9'), [cut])).median).toBe(0.5);
});

test("a metric is the last stage's, and a stage's work adds up", () => {
  const stages = [stage('a', { n: 3 }, 10), stage('a', { n: 4 }, 20), stage('b', { n: 8 })];
  const runs = [found('1', { stages }), found('1', { file: 'b', stages: [stage('b', { n: 0 })] })];
  const names = ['n', 'n:total', 'n:geomean', 'a.n', 'a.work', 'constructor'];
  expect(names.map((name) => figure(name, runs)?.median)).toEqual([
    4,
    8,
    expect.closeTo(2, 12),
    4,
    30,
    undefined,
  ]);
});

test('with several seeds, the chart of proofs counts files as the table does', () => {
  const runs = [1, 2, 3, 4].flatMap((seed) =>
    ['a', 'b', 'c', 'd'].map((file, i) =>
      (i < seed ? proved : found)('1', { file, seed, seconds: seed + i }),
    ),
  );
  const [standings] = field({ one: runs });
  const { seconds, counts } = proofCurve(standings);
  expect(counts.at(-1)).toBe(2.5);
  expect(figure('proved', standings.runs).median).toBe(2.5);
  expect([seconds[0], counts[0]]).toEqual([2, 0.5]);
});

test("quality rises with the trace, and ends at the table's score", () => {
  const trace = [
    [0.1, 19],
    [1, 9],
  ];
  const all = field({
    traced: [found('9', { trace, seconds: 10 })],
    plain: [found('4', { seconds: 5 })],
  });
  const [traced, plain] = qualityCurves(all).map(({ points }) => points);
  const at = (points, time) => points.findLast(({ x }) => x <= time)?.y ?? 0;
  expect([0.5, 2, 10].map((time) => at(traced, time))).toEqual([0.25, 0.5, 0.5]);
  expect([4, 10].map((time) => at(plain, time))).toEqual([0, 1]);
  expect(traced.at(-1).y).toBe(figure('score', all[0].runs).median);
});

test('a trace of a million solutions is short, and ends with the last', () => {
  const trace = new Trace();
  for (let i = 1; i <= 1e6; i++) trace.add(i / 1000, -i);
  expect(trace.points.length).toBeLessThan(100);
  expect(trace.points.at(-1)).toEqual([1000, -1e6]);
});

test('the table of files has exact objectives, stars for proofs, and the best in bold', () => {
  const cut = { file: 'cut', sense: 'maximize' };
  const all = field({
    one: [proved('9007199254740993'), found('7', cut)],
    two: [nothing(), found('8', cut)],
  });
  const [{ table }] = tablesOf('files', { all, shown: [] });
  expect(TABLE_FORMS.markdown(table).split('\n')).toEqual([
    '| file | one | two |',
    '| --- | ---: | ---: |',
    '| a | 9007199254740993\\* | - |',
    '| cut | 7 | **8** |',
  ]);
  expect(TABLE_FORMS.csv(table)).toBe('file,one,two\na,9007199254740993,\ncut,7,8');
});

test('a figure that some files lack says so, and the files that all proved can be set apart', () => {
  const all = field({
    one: [proved('1', { work: 10 }), proved('1', { file: 'b', work: 30 })],
    two: [proved('1', { work: 5 }), found('1', { file: 'b' })],
  });
  const works = (standings) =>
    tablesOf('summary', { all: standings, shown: [measureOf('work')] })[0]
      .table.slice(1)
      .map((row) => row[2].text);
  expect(works(all)).toEqual(['20', '5 on 1']);
  expect(works(provedByAll(all, 1))).toEqual(['10', '5']);
});

test('names stay text in Markdown and LaTeX', () => {
  const table = [
    ['a|b_c\n<i>', '50% & $x^{2}'],
    ['[\\input', '-3 (-4 to 1)'],
  ];
  expect(TABLE_FORMS.markdown(table)).toContain('| a\\|b\\_c \\<i\\> | 50% \\& \\$x^{2} |');
  expect(TABLE_FORMS.latex(table).split('\n').slice(2, 5)).toEqual([
    'a\\textbar{}b\\_c \\textless{}i\\textgreater{} & 50\\% \\& \\$x\\textasciicircum{}\\{2\\} \\\\',
    '\\midrule',
    '{[}\\textbackslash{}input & $-$3 ($-$4 to 1) \\\\',
  ]);
});
