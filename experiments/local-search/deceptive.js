import { dot, line, plot, text } from '@observablehq/plot';
import { costOf, createRandom, shuffle } from '@pincer/core';
import { generate } from '@pincer/problems';
import { parseHTML } from 'linkedom';
import { measure, printTable, rounded } from './measure.js';

const CLAUSES_PER_VARIABLE = 40;
const PLOTTED_VARIABLES = 60;
const CORE_CLAUSES = 7;

function instance(family, variables, seed) {
  const size = { variables, clauses: CLAUSES_PER_VARIABLE * variables, seed };
  return generate(family, family === 'ksat' ? { ...size, planted: true } : size);
}

export async function printDeceptiveTable({ count, workLimit }) {
  const runs = [
    ['ksat', 'descent'],
    ['deceptive', 'descent'],
    ['deceptive', 'descent(restart=complement)'],
  ];
  const rows = [];
  for (const variables of [25, 50, 100]) {
    const row = [variables];
    for (const [family, pipeline] of runs) {
      const make = (seed) => instance(family, variables, seed).problem;
      const { solved, starts } = await measure(make, pipeline, count, workLimit / 2);
      row.push(`${solved} of ${starts.toLocaleString('en')}`);
    }
    rows.push([...row, `${rounded(100 * Math.exp(-variables / 36))}%`]);
  }
  printTable(
    `Starts that reach a solution, at ${CLAUSES_PER_VARIABLE} clauses a variable`,
    ['Variables', 'Planted', 'Deceptive', 'Deceptive, with complement', "The paper's bound"],
    rows,
  );
}

/** The mean cost at each distance from the solution, along one random path in each formula. */
function costByDistance(family, count) {
  const means = new Float64Array(PLOTTED_VARIABLES + 1);
  for (let seed = 1; seed <= count; seed++) {
    const { problem, planted } = instance(family, PLOTTED_VARIABLES, seed);
    const values = planted.slice();
    for (const [step, variable] of shuffle([...values.keys()], createRandom(-seed)).entries()) {
      values[variable] ^= 1;
      means[step + 1] += Number(costOf(problem.formula, values)) / count;
    }
  }
  return [...means.entries()];
}

/** The paper's expected cost. One core clause is false unless all three of its variables agree. */
function predictedCost(k) {
  const n = PLOTTED_VARIABLES;
  const triples = n * (n - 1) * (n - 2);
  const others = (CLAUSES_PER_VARIABLE * n - CORE_CLAUSES) * k * (n - k) * (n - k - 1);
  return 1 + (others - (n - k) * (n - k - 1) * (n - k - 2)) / triples;
}

/** An SVG drawing of mean cost against distance from the solution. */
export function drawLandscape({ count }) {
  const deceptive = costByDistance('deceptive', count);
  const predicted = deceptive.map(([k]) => [k, predictedCost(k)]);
  const drawing = plot({
    document: parseHTML('<html></html>').document,
    height: 360,
    x: { label: 'Distance from the solution' },
    y: { label: 'Mean false clauses', grid: true },
    marks: [
      line(costByDistance('ksat', count), { stroke: '#0072b2' }),
      line(predicted, { stroke: '#d55e00' }),
      dot(deceptive, { fill: '#d55e00', r: 2.5 }),
      text([[50, 318]], { text: ['Planted uniform'], fill: '#0072b2' }),
      text([[20, 385]], {
        text: ['Deceptive: measured (dots), predicted (line)'],
        fill: '#d55e00',
      }),
    ],
  });
  drawing.setAttribute('style', 'background: white; color: black; font-size: 12px');
  drawing.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${drawing.outerHTML}\n`;
}
