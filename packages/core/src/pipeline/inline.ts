import { PincerError } from '../errors.js';
import type { Formula } from '../formula/formula.js';
import { STAGE_OPTIONS } from '../plugins/options.js';
import type { Registry } from '../plugins/registry.js';
import { MAX_PIPELINE_DEPTH, type Pipeline, repeat, stage } from './pipeline.js';
import { type Plan, planOf } from './plan.js';
import { readPipeline } from './read.js';

/** Writes out each stage that stands for a pipeline. Its share scales theirs, and its limits hold. */
export function inlined(
  root: Plan,
  registry: Registry,
  formula: Formula,
  writesProof = false,
): Plan {
  function write(plan: Plan, factor: number, depth: number): Pipeline {
    if (plan.kind === 'repeat') return { ...plan.source, repeat: write(plan.body, factor, depth) };
    if (plan.kind !== 'stage') {
      const members = plan.children.map((child) => write(child, factor, depth));
      return plan.kind === 'sequence' ? { sequence: members } : { parallel: members };
    }
    const { plugin, options, source } = plan;
    if (!plugin.standsFor) {
      const { min, max } = STAGE_OPTIONS.share;
      const share = Math.min(max, Math.max(min, Number((factor * plan.share).toPrecision(6))));
      return factor === 1 ? source : stage(plugin.name, { ...source.options, share });
    }
    if (depth > MAX_PIPELINE_DEPTH) {
      throw new PincerError('usage', `${plugin.name} stands for pipelines without end.`);
    }
    const inner = planOf(
      readPipeline(plugin.standsFor(formula, options, { writesProof })),
      registry,
    );
    const body = write(inner, factor * plan.share, depth + 1);
    const limits = Object.entries(plan.limits).filter(([, limit]) => limit < Infinity);
    return limits.length > 0 ? repeat(body, { times: 1, ...Object.fromEntries(limits) }) : body;
  }
  const hasAny = root.plugins.some((plugin) => plugin.standsFor);
  return hasAny ? planOf(write(root, 1, 0), registry) : root;
}
