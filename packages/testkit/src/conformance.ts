import {
  type ContractName,
  formatPipeline,
  type Injection,
  type Plugin,
  type Stage,
  stage,
} from '@pincer/core';
import type { Check, FormatSample, Subject } from './subject.js';
import { bounderChecks } from './suites/bounder.js';
import { dualSolverChecks } from './suites/dual-solver.js';
import { formatChecks } from './suites/format.js';
import { lpEngineChecks } from './suites/lp-engine.js';
import { partitionerChecks } from './suites/partitioner.js';
import { satEngineChecks } from './suites/sat-engine.js';
import { stageChecks } from './suites/stage.js';

export interface ConformanceOptions extends Injection {
  /** The other plugins that it needs. */
  readonly plugins?: readonly Plugin[];
  /** The options to test it with. */
  readonly options?: Stage['options'];
  /** Stages to run before it, such as the relaxation that gives a rounder its own kind of value. */
  readonly after?: string;
  /** Demand a proof of the optimum on every small formula. */
  readonly exact?: boolean;
  /** For a format: the files to try it on. */
  readonly samples?: readonly FormatSample[];
  /** How many random formulas to try. The default is 100. */
  readonly formulas?: number;
  /** The default is 0.25. Give `Infinity` for a plugin that makes calls which cannot yield. */
  readonly longestStepSeconds?: number;
}

const SUITES: Record<ContractName, readonly ((subject: Subject) => Check[])[]> = {
  search: [stageChecks],
  relaxation: [stageChecks],
  rounder: [stageChecks],
  simplifier: [stageChecks],
  bounder: [stageChecks, bounderChecks],
  partitioner: [partitionerChecks],
  'dual-solver': [dualSolverChecks],
  'lp-engine': [lpEngineChecks],
  'sat-engine': [satEngineChecks],
  format: [formatChecks],
};

/**
 * The checks of a plugin's contract, for any test runner:
 * `for (const { name, run } of conformance(plugin)) test(name, run)`.
 */
export function conformance(given: Plugin, options: ConformanceOptions = {}): Check[] {
  // It is tested under its own name, so the plugin that it replaces need not be there.
  const plugin = { ...given, replaces: undefined };
  const others = (options.plugins ?? []).filter(({ name }) => name !== plugin.name);
  const subject: Subject = {
    plugin,
    plugins: [plugin, ...others],
    injection: { services: options.services, container: options.container },
    text: formatPipeline(stage(plugin.name, options.options)),
    after: options.after,
    samples: options.samples ?? [],
    exact: options.exact ?? false,
    formulas: options.formulas ?? 100,
    longestStepSeconds: options.longestStepSeconds ?? 0.25,
  };
  return SUITES[plugin.contract]
    .flatMap((suite) => suite(subject))
    .map(({ name, run }) => ({ name: `${subject.text} ${name}`, run }));
}
