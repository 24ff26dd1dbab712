import { expect, test } from 'vitest';
import { definePlugin, formulaOf, runPipeline } from '../src/index.js';
import { Board } from '../src/run/board/board.js';
import { digits, plugins, searchOf, small } from './plugins.js';

const runSearch = (search, formula = small) =>
  runPipeline(formula, 'subject', { plugins: [...plugins, searchOf('subject', search)] });

test('a claimed cost is never believed', async () => {
  const result = await runSearch(function* (context) {
    context.offer(digits('11'), 0);
    context.offer(digits('10'), 0);
  });
  expect(result).toMatchObject({ status: 'feasible', objective: 5, bound: 0, gap: 1 });
});

test("a false claim does not displace another plugin's unchecked one", () => {
  const soft = Array.from({ length: 200_000 }, () => [1, [1]]);
  const board = new Board(formulaOf({ soft: [...soft, [7, [2]]] }), { work: 0 });
  for (let i = 0; i < 10; i++) board.check(digits('00'), 'first');
  board.claim(digits('10'), 7, 'honest');
  board.claim(digits('00'), 1, 'liar');
  expect(board.best.foundBy).toBe('first');
  board.checkClaims();
  expect(board.best).toMatchObject({ cost: 7n, foundBy: 'honest' });
});

test.each([6n, 'infeasible'])(
  'proving %s wrongly is an error that keeps the answer',
  async (bound) => {
    const run = runSearch(function* (context) {
      context.offer(digits('10'));
      context.prove(bound);
    });
    await expect(run).rejects.toMatchObject({
      code: 'unsound',
      message: expect.stringMatching(/^subject proved/),
      result: { status: 'feasible', objective: 5, bound: 0 },
    });
  },
);

test('a proof under a cutoff counts only up to the cutoff', async () => {
  const result = await runSearch(function* (context) {
    context.prove('infeasible', 2n);
    context.prove(100n, 3n);
  });
  expect(result).toMatchObject({ status: 'unknown', bound: 3, provedBy: 'subject' });
});

test('formulas with no clauses, or an empty hard one, need no stage', async () => {
  const empty = await runPipeline(formulaOf({ soft: [[4, []]] }), 'guess', { plugins });
  expect(empty).toMatchObject({ status: 'optimal', objective: 4, stages: [] });
  const broken = await runPipeline(formulaOf({ hard: [[]] }), 'guess', { plugins });
  expect(broken).toMatchObject({ status: 'infeasible', objective: null, bound: null });
});

test("results are in the user's terms, and rounded weights are never called optimal", async () => {
  const objective = { sense: 'maximize', scale: 5n, offset: 100n, decimals: 1, slack: 0n };
  const exact = await runPipeline({ ...small, objective }, 'enumerate', { plugins });
  expect(exact).toMatchObject({ status: 'optimal', objective: 8.5, bound: 8.5 });
  const rounded = { ...small, objective: { ...objective, slack: 1n } };
  const result = await runPipeline(rounded, 'enumerate', { plugins });
  expect(result).toMatchObject({ status: 'feasible', objective: 8.5, bound: 8.6 });
});

/** `small` with x2 fixed to false: the remaining variable costs 3 when false, plus 5. */
const child = formulaOf({ soft: [[3, [1]]] });
const link = { offset: 5n, lift: ([value]) => Uint8Array.of(value, 0) };

test.each([
  [undefined, { objective: null, bound: 0 }],
  [
    { ...link, kind: 'restriction' },
    { objective: 5, bound: 0, foundBy: 'subject' },
  ],
  [
    { ...link, kind: 'equivalent', below: 3n },
    { objective: 5, bound: 3 },
  ],
])('a link passes up only what its kind allows (%#)', async (given, expected) => {
  const result = await runSearch(function* (context) {
    const inner = yield* context.solve(child, 'enumerate', given);
    context.note({ inner: inner.objective });
  });
  expect(result).toMatchObject({ ...expected, stages: [{ metrics: { inner: 0 } }] });
});

test.each([{ kind: 'restricted' }, { kind: 'restriction', offset: 5 }])(
  'a link with %j is explained',
  async (fault) => {
    const { stages } = await runSearch(function* (context) {
      yield* context.solve(child, 'enumerate', { ...link, ...fault });
    });
    expect(stages[0].message).toMatch(/^A link needs/);
  },
);

test('a child with no solution proves infeasibility only when it is equivalent', async () => {
  const statusWith = async (kind) => {
    const search = function* (context) {
      yield* context.solve(formulaOf({ hard: [[]] }), 'enumerate', { ...link, kind });
    };
    return (await runSearch(search, formulaOf({ hard: [[1], [-1], [2]] }))).status;
  };
  expect(await statusWith('restriction')).toBe('unknown');
  expect(await statusWith('equivalent')).toBe('infeasible');
});

test('the stages after a simplifier work on its formula', async () => {
  const fix = definePlugin({
    name: 'fix',
    contract: 'simplifier',
    summary: 'Sets x1 to false.',
    create: () => ({
      *simplify() {
        const lift = ([value]) => Uint8Array.of(0, value);
        const formula = formulaOf({ soft: [[5, [1]]] });
        return { formula, link: { kind: 'equivalent', offset: 3n, lift } };
      },
    }),
  });
  const result = await runPipeline(small, 'fix | enumerate', { plugins: [...plugins, fix] });
  expect(result).toMatchObject({ status: 'optimal', objective: 3, foundBy: 'enumerate' });
  expect(result.assignment).toEqual(digits('01'));
});
