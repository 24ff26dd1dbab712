import { generate } from '@pincer/problems';
import { meanSteps, measure, printTable } from './measure.js';

const OVER = 'over 20,000';

/** The paper's mean steps. A row is v, t, and then a figure for each probability. */
const TABLES = [
  {
    title: '10 variables',
    probabilities: [0.1, 0.3, 0.5, 0.7, 0.9],
    'random-search': [
      [10, 50, 1096, 474, 16.1, 1.9, 1.1],
      [10, 100, 1200, 1028, 293, 4.1, 1.4],
      [10, 200, 976, 971, 846, 14.2, 1.8],
    ],
    descent: [
      [10, 50, 6.1, 9.9, 3.0, 1.5, 1.1],
      [10, 100, 5.8, 6.6, 8.2, 1.9, 1.3],
      [10, 200, 5.8, 6.2, 13.3, 3.2, 1.4],
    ],
  },
  {
    title: '20 variables',
    probabilities: [0.1, 0.2, 0.3, 0.4],
    'random-search': [
      [20, 200, '–', OVER, 2260, 9.6],
      [20, 400, '–', '–', OVER, 91.2],
      [20, 800, '–', '–', '–', OVER],
    ],
    descent: [
      [20, 200, 11.0, 30.4, 18.1, 2.4],
      [20, 400, 11.0, 14.7, 70.5, 4.6],
      [20, 800, 10.8, 11.0, 32.9, 28.5],
    ],
  },
  {
    title: 'the sizes of the cycle encodings',
    probabilities: [0.1, 0.3, 0.5, 0.7],
    descent: [
      [15, 138, 8.52, 20.74, 2.34, 1.23],
      [24, 507, 13.35, 26.64, 1.44, 1.01],
      [32, 1317, 16.54, 7.77, 1.12, 1.0],
      [36, 400, 40.58, 1.94, 1.0, 1.0],
      [56, 1400, 299.49, 1.17, 1.0, 1.0],
    ],
  },
];

export async function printDensityTables({ count, workLimit }) {
  for (const table of TABLES) {
    for (const search of ['random-search', 'descent'].filter((name) => name in table)) {
      const rows = [];
      for (const [variables, clauses, ...figures] of table[search]) {
        const row = [`${variables}, ${clauses}`];
        for (const [i, probability] of table.probabilities.entries()) {
          const make = (seed) =>
            generate('density', { variables, clauses, probability, seed }).problem;
          const totals = figures[i] !== '–' && (await measure(make, search, count, workLimit));
          row.push(totals ? `${meanSteps(totals)} (${figures[i]})` : '–');
        }
        rows.push(row);
      }
      const header = ['v, t', ...table.probabilities.map((p) => `p = ${p}`)];
      printTable(`Density formulas, ${table.title}: \`${search}\``, header, rows);
    }
  }
}
