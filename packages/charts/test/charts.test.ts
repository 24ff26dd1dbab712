import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { cactusPlot, ProgressTrace, progressChart } from '../src/index.js';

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
