import { PincerError } from '../errors.js';
import { resolveOptions, STAGE_OPTIONS } from './options.js';
import type { ContractName, Plugin } from './plugin.js';

const CONTRACTS: readonly ContractName[] = [
  'relaxation',
  'rounder',
  'search',
  'bounder',
  'simplifier',
  'partitioner',
  'dual-solver',
  'lp-engine',
  'sat-engine',
  'format',
];
const OPTION_TYPES = [
  'number',
  'integer',
  'boolean',
  'string',
  'choice',
  'plugin',
  'chain',
  'pipeline',
];

function findFault(plugin: Plugin): string | undefined {
  if (!/^[a-z][a-z0-9-]*$/.test(plugin.name) || plugin.name === 'repeat') {
    return 'its name must be lower-case letters, digits and hyphens, and not "repeat"';
  }
  if (!CONTRACTS.includes(plugin.contract)) {
    return `its contract must be one of ${CONTRACTS.join(', ')}`;
  }
  if (typeof plugin.summary !== 'string') return 'it needs a one-line summary';
  if (typeof plugin.create !== 'function') return 'it needs a create function';
  if (plugin.contract === 'relaxation' && typeof plugin.gives !== 'string') {
    return 'a relaxation must say what it gives, such as gives: "probabilities"';
  }
  if (plugin.contract === 'rounder' && !plugin.takes?.length) {
    return 'a rounder must say what it takes, such as takes: ["probabilities"]';
  }
  if (plugin.understands !== undefined && !Array.isArray(plugin.understands)) {
    return 'what it understands must be a list, such as understands: ["linear"]';
  }
  if (plugin.injects !== undefined && !Array.isArray(plugin.injects)) {
    return 'what it injects must be a list, such as injects: ["logger"]';
  }
  const { replaces } = plugin;
  if (replaces !== undefined && (typeof replaces !== 'string' || replaces === plugin.name)) {
    return 'what it replaces must be the name of another plugin';
  }
  if (plugin.standsFor && plugin.contract !== 'search') {
    return 'only a search can stand for a pipeline';
  }
  for (const [name, schema] of Object.entries(plugin.options ?? {})) {
    if (Object.hasOwn(STAGE_OPTIONS, name)) return `every stage already has the option ${name}`;
    if (!OPTION_TYPES.includes(schema?.type)) {
      return `the type of its option ${name} must be one of ${OPTION_TYPES.join(', ')}`;
    }
    resolveOptions(plugin.name, { [name]: schema }, { [name]: schema.default });
  }
  return undefined;
}

/** Plugins may come from plain JavaScript, so nothing about their shape is taken on trust. */
export function checkPlugin(plugin: Plugin): void {
  if (typeof plugin?.name !== 'string') {
    throw new PincerError(
      'usage',
      'A plugin is an object with a name, a contract, a summary and a create function.',
    );
  }
  const fault = findFault(plugin);
  if (fault) throw new PincerError('usage', `The plugin "${plugin.name}" is not valid: ${fault}.`);
}
