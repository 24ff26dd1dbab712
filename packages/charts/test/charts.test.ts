import { parseHTML } from 'linkedom';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import {
  cactusPlot,
  lineChart,
  ProgressTrace,
  progressChart,
  scatterPlot,
  toSvg,
} from '../src/index.js';

const { document } = parseHTML('<!doctype html><html><body></body></html>');
const point = (seconds, objective, bound) => ({ seconds, objective, bound });

function lineEnds(figure) {
  return [...figure.querySelectorAll('[aria-label=line] path')].map((path) => {
    const corners = path
      .getAttribute('d')
      .match(/[\d.]+,[\d.]+/g)
      .map((pair) => pair.split(',').map(Number));
    return { first: corners[0], last: corners.at(-1) };
  });
}

test('cost falls and the bound rises until they meet', () => {
  const points = [point(0.5, null, 1), point(1, 9, 1), point(2, 6, 4), point(3, 5, 5)];
  const [cost, bound] = lineEnds(progressChart(points, { document }));
  expect(cost.first[1]).toBeLessThan(cost.last[1]);
  expect(bound.first[1]).toBeGreaterThan(bound.last[1]);
  expect(bound.first[0]).toBeLessThan(cost.first[0]);
  expect(cost.last).toEqual(bound.last);
});

test.each([
  [[]],
  [[point(0, 0, 0)]],
  [[point(1, null, null)]],
  [[point(0.001, 2 ** 63, 0), point(100, 3, 2)]],
  [[point(0, -0.000001, -1e9), point(1, -5, -6)]],
])('odd runs are drawn (%#)', (points) => {
  const { outerHTML } = progressChart(points, { document, width: 320 });
  expect(outerHTML).toContain('<svg');
  expect(outerHTML).not.toMatch(/NaN|Infinity|undefined/);
});

test('a cactus plot sorts the times, and keeps names as text', () => {
  const series = [
    { name: '<script>x</script>', seconds: [9, 0.01, 2] },
    { name: 'none', seconds: [] },
  ];
  const figure = cactusPlot(series, { document });
  const heights = [...figure.querySelectorAll('circle')].map((dot) =>
    Number(dot.getAttribute('cy')),
  );
  expect(heights).toHaveLength(3);
  expect(heights).toEqual(heights.toSorted((a, b) => b - a));
  expect(figure.outerHTML).not.toContain('<script>');
  expect(figure.querySelector('figcaption').textContent).toBe('<script>x</script> (3)none (0)');
});

test('a trace stays small, and keeps its ends and its long plateaus', () => {
  const trace = new ProgressTrace();
  trace.add({ type: 'warning', message: '', seconds: 0 });
  for (let i = 1; i <= 20_000; i++) {
    trace.add({ type: 'solution', ...point(i / 1000 + (i > 7777 ? 60 : 0), -i, null) }, 1);
  }
  const objectives = trace.points.map(({ objective }) => objective);
  expect(objectives.length).toBeLessThanOrEqual(1000);
  expect(objectives).toEqual(expect.arrayContaining([-1, -7777, -20_000]));
  expect(trace.points.at(-1).seconds).toBe(81);
});

const axes = { document, xLabel: 'x', yLabel: 'y' };

/** The texts of an SVG file. It throws unless the file is well-formed XML. */
function textsOf(svg) {
  const texts = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('text', (text) => texts.push(text));
  parser.write(svg).close();
  return texts;
}

test('an SVG file is XML with its own legend, whatever the names', () => {
  const names = ['a<b & "c"\u00a0\u0001', 'long '.repeat(40).trim()];
  const series = names.map((name) => ({ name, points: [{ x: name, y: 1 }] }));
  const svg = toSvg(lineChart(series, { ...axes, yLabel: '<&>' }));
  const texts = textsOf(svg);
  expect(texts).toEqual(expect.arrayContaining(['a<b & "c"\u00a0\ufffd', '↑ <&>']));
  expect(texts.filter((text) => text.startsWith('long') && text.length < 100)).toHaveLength(3);
  expect(svg).not.toMatch(/currentColor|<style/);
});

test('a scatter plot has equal axes, so a smaller y lies below the diagonal', () => {
  const figure = scatterPlot(
    [
      { x: 1000, y: 0 },
      { x: 5, y: 5, hollow: true },
    ],
    axes,
  );
  const [{ first, last }] = lineEnds(figure);
  const [below, on] = [...figure.querySelectorAll('circle')].map((dot) => {
    const [x, y] = ['cx', 'cy'].map((name) => Number(dot.getAttribute(name)));
    const diagonal = first[1] + ((x - first[0]) * (last[1] - first[1])) / (last[0] - first[0]);
    return { drop: y - diagonal, fill: dot.getAttribute('fill') };
  });
  expect(below.drop).toBeGreaterThan(100);
  expect(on).toEqual({ drop: expect.closeTo(0, 1), fill: 'none' });
});

test.each([[[]], [[0]], [[7, 7]], [[0, 1, 1e18]], [[-5, 1e-9]], [[1e-9, 1]]])(
  'the values %j are drawn',
  (values) => {
    const points = values.map((value) => ({ x: value, y: value }));
    const series = [
      { name: 'a', points },
      { name: 'b', points: [], level: values[0] },
    ];
    for (const figure of [lineChart(series, axes), scatterPlot(points, axes)]) {
      expect(toSvg(figure)).not.toMatch(/NaN|Infinity|undefined/);
    }
  },
);
