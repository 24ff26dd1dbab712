import { describeRange } from '../packages/core/dist/index.js';
import { plugins as formats } from '../packages/problems/dist/index.js';
import { plugins as methods } from '../packages/solver/dist/index.js';

const plugins = [...methods, ...formats];

const HEADINGS = {
  search: 'Searches',
  simplifier: 'Simplifiers',
  relaxation: 'Relaxations',
  rounder: 'Rounders',
  bounder: 'Bounders',
  partitioner: 'Partitioners',
  'dual-solver': 'Dual solvers',
  'lp-engine': 'LP engines',
  'sat-engine': 'SAT engines',
  format: 'File formats',
};

const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

function describePlugin({ name, summary, takes, gives, options = {} }) {
  const flow = [takes && `Takes ${takes.join(' or ')}.`, gives && `Gives ${gives}.`];
  const rows = Object.entries(options).map(([option, schema]) => {
    const fallback = schema.default === undefined ? '' : `\`${schema.default}\``;
    return row([`\`${option}\``, describeRange(schema), fallback, schema.help]);
  });
  const head = [row(['Option', 'Values', 'Default', 'Meaning']), row(Array(4).fill('---'))];
  const table = rows.length > 0 ? [[...head, ...rows].join('\n')] : [];
  return [`### \`${name}\``, [summary, ...flow].filter(Boolean).join(' '), ...table];
}

/** The text of docs/reference.md, from the plugins themselves. */
export function pluginReference() {
  const sections = Object.entries(HEADINGS).flatMap(([contract, heading]) => [
    `## ${heading}`,
    ...plugins.filter((plugin) => plugin.contract === contract).flatMap(describePlugin),
  ]);
  const introduction =
    'Every stage also takes `seconds`, `work` and `share`: see [Pipelines](pipelines.md). ' +
    'This page is generated from the plugins. Renew it with `npm run reference`.';
  return `${['# Plugin reference', introduction, ...sections].join('\n\n')}\n`;
}
