import type { Limits } from '../contracts/context.js';
import { PincerError } from '../errors.js';
import { resolveOptions, STAGE_OPTIONS } from '../plugins/options.js';
import type { Plugin } from '../plugins/plugin.js';
import type { Configured, Registry } from '../plugins/registry.js';
import { parseChain, parsePipeline } from './parse.js';
import {
  MAX_PIPELINE_DEPTH,
  type Pipeline,
  type Repeat,
  type Stage,
  type StageLimits,
} from './pipeline.js';

/** `textOption` names a string option that the pipeline sets. */
export type NamedPlugin = Plugin & { readonly textOption?: string };

interface PlanBase {
  readonly source: Pipeline;
  /** Every plugin that it names, in options too. */
  readonly plugins: readonly NamedPlugin[];
}

export interface StagePlan extends PlanBase, Configured {
  readonly kind: 'stage';
  readonly source: Stage;
  readonly limits: Limits;
  readonly share: number;
  /** The plugin, and those that its options name to work on the same formula. */
  readonly readers: readonly Plugin[];
}

export interface GroupPlan extends PlanBase {
  readonly kind: 'sequence' | 'parallel';
  readonly children: readonly Plan[];
}

export interface RepeatPlan extends PlanBase {
  readonly kind: 'repeat';
  readonly source: Repeat;
  readonly body: Plan;
  readonly times: number;
  readonly limits: Limits;
}

/** A pipeline with its plugins found and its options checked. */
export type Plan = StagePlan | GroupPlan | RepeatPlan;

export function limitsOf({ seconds = Infinity, work = Infinity }: StageLimits = {}): Limits {
  return { seconds, work };
}

/** A group of one is that one, and a group inside one of its own kind dissolves into it. */
export function groupOf(kind: GroupPlan['kind'], members: readonly Plan[]): Plan {
  const children = members.flatMap((member) => (member.kind === kind ? member.children : [member]));
  if (children.length === 1) return children[0];
  const sources = children.map((child) => child.source);
  const source = kind === 'sequence' ? { sequence: sources } : { parallel: sources };
  return { kind, children, source, plugins: children.flatMap((child) => child.plugins) };
}

export function planOf(source: Pipeline, registry: Registry, depth = 0): Plan {
  if ('plugin' in source) return planStage(registry.redirect(source), registry, depth);
  if ('repeat' in source) {
    const body = planOf(source.repeat, registry, depth);
    const times = source.times ?? Infinity;
    return { kind: 'repeat', source, body, times, limits: limitsOf(source), plugins: body.plugins };
  }
  const members = 'sequence' in source ? source.sequence : source.parallel;
  return groupOf(
    'sequence' in source ? 'sequence' : 'parallel',
    members.map((member) => planOf(member, registry, depth)),
  );
}

function planStage(source: Stage, registry: Registry, depth: number): StagePlan {
  const plugin = registry.find(source.plugin);
  const schemas = { ...plugin.options, ...STAGE_OPTIONS };
  const { seconds, work, share, ...options } = resolveOptions(plugin.name, schemas, source.options);
  return {
    kind: 'stage',
    source,
    plugin,
    options,
    limits: limitsOf({ seconds, work } as StageLimits),
    share: share as number,
    plugins: checkDependencies({ plugin, options }, registry, depth),
    readers: readersOf({ plugin, options }, registry),
  };
}

/** A pipeline in an option is left out: it runs on a board of its own. */
function readersOf({ plugin, options }: Configured, registry: Registry): Plugin[] {
  const named = Object.entries(plugin.options ?? {}).flatMap(([name, { type }]) => {
    const text = options[name];
    if (typeof text !== 'string' || (type !== 'plugin' && type !== 'chain')) return [];
    return parseChain(text).flatMap((link) => readersOf(registry.configure(link), registry));
  });
  return [plugin, ...named];
}

/** Returns the plugin, and all that its options name. */
function checkDependencies(
  configured: Configured,
  registry: Registry,
  depth: number,
): NamedPlugin[] {
  const { plugin, options } = configured;
  if (depth > MAX_PIPELINE_DEPTH) {
    throw new PincerError('usage', `The options of ${plugin.name} name plugins without end.`);
  }
  for (const contract of plugin.needs ?? []) {
    if (registry.plugins.some((other) => other.contract === contract)) continue;
    const advice = contract === 'lp-engine' ? ' Add @pincer/lp-highs or @pincer/lp-js.' : '';
    throw new PincerError('usage', `${plugin.name} needs a plugin of type ${contract}.${advice}`);
  }
  for (const token of plugin.injects ?? []) registry.get(token);
  const schemas = Object.entries(plugin.options ?? {});
  const named = schemas.flatMap(([name, schema]) => {
    const text = options[name];
    if (typeof text !== 'string') return [];
    if (schema.type === 'pipeline') return planOf(parsePipeline(text), registry, depth + 1).plugins;
    if (schema.type !== 'plugin' && schema.type !== 'chain') return [];
    const chain = parseChain(text);
    if (schema.type === 'plugin' && chain.length > 1) {
      throw new PincerError('usage', `${plugin.name}: ${name} takes one plugin, not "${text}".`);
    }
    return chain.flatMap((link) =>
      checkDependencies(registry.configure(link, schema.contract), registry, depth + 1),
    );
  });
  const text = schemas.find(
    ([name, schema]) => schema.type === 'string' && options[name] !== schema.default,
  );
  const { spreads } = plugin;
  const self = typeof spreads === 'string' ? { ...plugin, spreads: !!options[spreads] } : plugin;
  return [text ? { ...self, textOption: text[0] } : self, ...named];
}
