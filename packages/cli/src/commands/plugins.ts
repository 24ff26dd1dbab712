import {
  describeRange,
  type OptionSchemas,
  PincerError,
  type Plugin,
  STAGE_OPTIONS,
} from '@pincer/core';
import { plugins as formats } from '@pincer/problems';
import { EXIT } from '../exit-status.js';
import { alignColumns, print } from '../io/terminal.js';
import { allPlugins } from '../plugin-set.js';

export interface PluginsOptions {
  readonly plugin?: string[];
  readonly output: 'text' | 'json';
}

function listByContract(plugins: readonly Plugin[]): string {
  const contracts = [...new Set(plugins.map((plugin) => plugin.contract))];
  const rows = contracts.flatMap((contract) => [
    [contract],
    ...plugins
      .filter((plugin) => plugin.contract === contract)
      .map(({ name, summary }) => [`  ${name}`, summary]),
    [],
  ]);
  return `${alignColumns(rows)}\n"pincer plugins NAME" shows a plugin's options.`;
}

function optionRows(title: string, schemas: OptionSchemas = {}): string[][] {
  const rows = Object.entries(schemas).flatMap(([name, schema]) => {
    const fallback = schema.default === undefined ? '' : `; default ${schema.default}`;
    return [
      [`  ${name}`, schema.help],
      ['', `(${describeRange(schema)}${fallback})`],
    ];
  });
  return rows.length > 0 ? [[], [title], ...rows] : [];
}

function describe(plugin: Plugin): string {
  const isStage = ['relaxation', 'rounder', 'search', 'bounder', 'simplifier'].includes(
    plugin.contract,
  );
  const facts = [
    ['takes', plugin.takes?.join(' or ')],
    ['gives', plugin.gives],
    ['needs', plugin.needs?.join(', ')],
  ].filter((row): row is string[] => Boolean(row[1]));
  const rows = [
    ...facts,
    ...optionRows('options', plugin.options),
    ...optionRows('as a stage', isStage ? STAGE_OPTIONS : {}),
  ];
  return `${plugin.name} (${plugin.contract}): ${plugin.summary}\n${alignColumns(rows)}`.trimEnd();
}

export async function plugins(name: string | undefined, options: PluginsOptions): Promise<number> {
  const known = [...(await allPlugins(options.plugin)), ...formats];
  const chosen = known.filter((plugin) => name === undefined || plugin.name === name);
  if (name !== undefined && chosen.length === 0) {
    const names = known.map((plugin) => plugin.name).join(', ');
    throw new PincerError('usage', `There is no plugin "${name}". The plugins: ${names}.`);
  }
  const listed = chosen.map((plugin) => ({ ...plugin, pinned: plugin.pinned ?? false }));
  if (options.output === 'json') print(JSON.stringify(listed));
  else print(name === undefined ? listByContract(chosen) : describe(chosen[0]));
  return EXIT.answered;
}
