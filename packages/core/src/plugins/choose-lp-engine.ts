import type { LpEngine, LpSize } from '../contracts/lp-engine.js';
import { PincerError } from '../errors.js';
import type { Services } from './plugin.js';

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
    `No installed LP engine takes ${size.columns} columns and ${size.rows} rows.${advice}`,
  );
}
