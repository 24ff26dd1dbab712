import { METHODS } from './measure.js';

const THREE_QUARTER_METHODS = ['f1', 'f2', 'f3', 'yannakakis', 'yannakakis-refined'];
/** The findings compare only the methods that the paper has. */
const PAPER_METHODS = ['johnson', 'lp', ...THREE_QUARTER_METHODS];

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
const ratiosOf = (rows, step, methods) =>
  rows.flatMap((row) => methods.map((method) => row.ratios[step][method]));
const meanOf = (rows, step, ...methods) => mean(ratiosOf(rows, step, methods));

function table(head, rows) {
  const escaped = (cell) => cell.replaceAll('|', '\\|');
  const lines = [head, head.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.map(escaped).join(' | ')} |`).join('\n');
}

function correlation(rows) {
  const centred = (numbers) => numbers.map((number) => number - mean(numbers));
  const xs = centred(rows.map((row) => row.satisfiable));
  const ys = centred(ratiosOf(rows, 'expected', ['lp']));
  const product = (left, right) => mean(left.map((number, i) => number * right[i]));
  const value = product(xs, ys) / Math.sqrt(product(xs, xs) * product(ys, ys));
  return Number.isFinite(value) ? value.toFixed(2) : 'none';
}

function findings(rows, classes) {
  /** Each answer, with the numbers of the classes that give it. */
  const byClass = (answerOf) => {
    const groups = new Map();
    for (const [name, some] of classes) {
      const answer = answerOf(some);
      groups.set(answer, [...(groups.get(answer) ?? []), name.at(-1)]);
    }
    return [...groups].map(([answer, names]) => `${answer} (DATA${names.join(', ')})`).join('; ');
  };
  /** The method with the greatest mean (`sign` 1) or the least (−1). The first wins a tie. */
  const place = (step, methods, sign) =>
    byClass((some) => {
      const score = (method) => sign * meanOf(some, step, method);
      return `\`${methods.toSorted((a, b) => score(b) - score(a))[0]}\``;
    });
  const overall = (step) => meanOf(rows, step, ...PAPER_METHODS);
  const gain = (step, over) => (overall(step) - overall(over)).toFixed(6);
  const lead = (step, method, over) =>
    (meanOf(rows, step, method) - meanOf(rows, step, over)).toFixed(6);
  const worst = (step) => Math.min(...ratiosOf(rows, step, PAPER_METHODS)).toFixed(4);
  const johnson = (step, name) => meanOf(classes.get(name), step, 'johnson').toFixed(4);
  const classMeans = [...classes.values()].flatMap((some) =>
    METHODS.map((method) => meanOf(some, 'greedy', method)),
  );
  const [conditional, greedy] = ['conditional | one-flip', 'greedy | one-flip'];
  const bestOfAll = (row) =>
    Math.max(...[conditional, greedy].flatMap((step) => ratiosOf([row], step, PAPER_METHODS)));
  return [
    ['Best expectation', place('expected', PAPER_METHODS, 1), '`lp`'],
    ['Worst expectation', place('expected', PAPER_METHODS, -1), '`johnson`'],
    ['Best expectation of the ¾ methods', place('expected', THREE_QUARTER_METHODS, 1), '`f1`'],
    [
      'Expectation of `yannakakis-refined` over `yannakakis`',
      lead('expected', 'yannakakis-refined', 'yannakakis'),
      'about 0.001',
    ],
    ['`f2` over `lp` after `greedy`', lead('greedy', 'f2', 'lp'), 'positive'],
    ['Worst after `greedy`', place('greedy', PAPER_METHODS, -1), '`lp` (DATA0, 3)'],
    [
      "Correlation of optimum ÷ total weight with `lp`'s expectation",
      byClass(correlation),
      'positive; most on DATA2, little on DATA5',
    ],
    ['`johnson` expectation on DATA6', johnson('expected', 'DATA6'), '0.8091'],
    ['`johnson` expectation on DATA5', johnson('expected', 'DATA5'), '0.9711'],
    ['`johnson | conditional` on DATA6', johnson('conditional', 'DATA6'), '0.9750'],
    ['Least class mean after `greedy`', Math.min(...classMeans).toFixed(4), 'at least 0.995'],
    ['Gain of `one-flip` after `conditional`', gain(conditional, 'conditional'), '0.00417'],
    ['Gain of `one-flip` after `greedy`', gain(greedy, 'greedy'), '0.000295'],
    [`\`greedy\` over \`${conditional}\``, gain('greedy', conditional), '0.00232'],
    [`Worst case of \`${conditional}\``, worst(conditional), '0.9830'],
    [`Worst case of \`${greedy}\``, worst(greedy), '0.9912'],
    ['Worst case of the best of all', Math.min(...rows.map(bestOfAll)).toFixed(4), '0.9949'],
  ];
}

/** The Markdown tables, from one measured row for each formula. */
export function report(rows) {
  const classes = new Map(rows.map(({ name }) => [name, rows.filter((row) => row.name === name)]));
  const means = (title, step) =>
    table(
      [title, ...classes.keys()],
      METHODS.map((method) => [
        `\`${method}\``,
        ...[...classes.values()].map((some) => meanOf(some, step, method).toFixed(4)),
      ]),
    );
  return [
    means('Expectation', 'expected'),
    means('After `conditional`', 'conditional'),
    means('After `greedy`', 'greedy'),
    table(['Finding', 'Pincer', 'Paper'], findings(rows, classes)),
  ].join('\n\n');
}
