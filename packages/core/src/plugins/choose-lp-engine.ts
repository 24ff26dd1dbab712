import type { LpEngine, LpSize } from '../contracts/lp-engine.js';
import { PincerError } from '../errors.js';
import type { OptionSchema } from './options.js';
import type { ContractName, Services } from './plugin.js';

/** The option `engine` of a plugin that solves linear programs. */
export const LP_ENGINE_OPTION = {
  type: 'plugin',
  contract: 'lp-engine',
  help: 'The LP engine. Without it, the one that expects the least work.',
} as const satisfies OptionSchema;

/** The same services, but with the LP engine named, if any, as the only one to choose from. */
export function withLpEngine(services: Services, engine: string | undefined): Services {
  if (engine === undefined) return services;
  const resolveAll = (contract: ContractName): unknown[] =>
    contract === 'lp-engine' ? [services.resolve(contract, engine)] : services.resolveAll(contract);
  return Object.create(services, { resolveAll: { value: resolveAll } });
}

/** The installed engine that expects the least work on a program of this size. */
export function chooseLpEngine(services: Services, size: LpSize): LpEngine {
  let chosen: LpEngine | undefined;
  let leastWork = Infinity;
  for (const engine of services.resolveAll('lp-engine')) {
    const work = engine.estimateWork(size);
    if (work >= leastWork) continue;
    chosen = engine;
    leastWork = work;
  }
  if (chosen) return chosen;
  const advice = services.has('lp-highs') ? '' : ' Add the plugins of @pincer/lp-highs.';
  throw new PincerError(
    'usage',
    `No LP engine on offer takes ${size.columns} columns and ${size.rows} rows.${advice}`,
  );
}
