import { PincerError } from '../errors.js';
import type { Injection } from '../plugins/injection.js';
import type { Plugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import type { PipelineSource } from './pipeline.js';
import { type Plan, planOf } from './plan.js';
import { readPipeline } from './read.js';

/** The kind of relaxed value that flows between two stages; `undefined` for an assignment. */
type Flow = string | undefined;

function namesOf(registry: Registry, matches: (plugin: Plugin) => boolean): string {
  const names = registry.plugins.filter(matches).map((plugin) => plugin.name);
  return names.length ? names.join(', ') : 'none that is installed';
}

function refuse(plugin: Plugin, flow: Flow, registry: Registry): never {
  const advice: string[] = [];
  if (flow !== undefined) {
    const takers = namesOf(registry, (other) => other.takes?.includes(flow) ?? false);
    advice.push(`${plugin.name} cannot take the ${flow} handed to it. These can: ${takers}.`);
  }
  if (plugin.contract === 'rounder') {
    const givers = namesOf(registry, (other) => plugin.takes?.includes(other.gives ?? '') ?? false);
    const kinds = plugin.takes?.join(' or ');
    advice.push(`${plugin.name} rounds ${kinds}, so put one of these before it: ${givers}.`);
  }
  throw new PincerError('usage', advice.join(' '));
}

function flowThroughStage(plugin: Plugin, flow: Flow, registry: Registry): Flow {
  const isTaken = flow !== undefined && (plugin.takes?.includes(flow) ?? false);
  switch (plugin.contract) {
    case 'bounder':
      return flow;
    case 'relaxation':
      return flow === undefined || isTaken ? plugin.gives : refuse(plugin, flow, registry);
    case 'rounder':
      return isTaken ? undefined : refuse(plugin, flow, registry);
    case 'search':
    case 'simplifier':
      return flow === undefined ? undefined : refuse(plugin, flow, registry);
    default: {
      const users = namesOf(registry, (other) =>
        Object.values(other.options ?? {}).some(
          (schema) => 'contract' in schema && schema.contract === plugin.contract,
        ),
      );
      const advice =
        plugin.contract === 'format'
          ? 'Give it as the format.'
          : `Name it in an option of: ${users}.`;
      throw new PincerError(
        'usage',
        `${plugin.name} is of type ${plugin.contract}, which cannot be a stage. ${advice}`,
      );
    }
  }
}

/** Checks that each stage can take what it is handed, and returns what comes out. */
export function checkFlow(plan: Plan, flow: Flow, registry: Registry): Flow {
  switch (plan.kind) {
    case 'stage':
      return flowThroughStage(plan.plugin, flow, registry);
    case 'sequence':
      return plan.children.reduce((value, child) => checkFlow(child, value, registry), flow);
    case 'parallel':
      for (const child of plan.children) checkFlow(child, flow, registry);
      return undefined;
    case 'repeat': {
      // A relaxed input goes to every round; otherwise each round takes the last one's value.
      const output = checkFlow(plan.body, flow, registry);
      if (flow === undefined && plan.times > 1) checkFlow(plan.body, output, registry);
      return output;
    }
  }
}

export function checkedPlan(source: PipelineSource, registry: Registry, flow?: Flow): Plan {
  const plan = planOf(readPipeline(source), registry);
  checkFlow(plan, flow, registry);
  return plan;
}

/** Throws the error that running this pipeline would, with no need for a formula. */
export function checkPipeline(
  source: PipelineSource,
  plugins: readonly Plugin[],
  injection?: Injection,
): void {
  checkedPlan(source, new Registry(plugins, injection));
}
