import { definePlugin, PincerError, type SatTracer, type Services, type Task } from '@pincer/core';
import { type SatBackend, SessionAdapter } from './session-adapter.js';
import { SatSolver } from './solver/solver.js';

export const cdcl = definePlugin({
  name: 'cdcl',
  yieldsName: true,
  contract: 'sat-engine',
  summary: 'An incremental SAT solver that learns clauses from conflicts.',
  create: () => ({
    canTrace: true,
    *open(tracer) {
      const hooks = tracer && {
        onLearn: tracer.onLearn.bind(tracer),
        ...(tracer.onDelete && { onDelete: tracer.onDelete.bind(tracer) }),
      };
      return new SatSolver(0, 'alternating', hooks);
    },
  }),
});

/**
 * Opens a solver of the engine named, or else of the run's `cdcl`, with the parts that the
 * contract leaves optional filled in. The caller disposes of it.
 */
export function* openSatSolver(
  services: Services,
  name?: string,
  tracer?: SatTracer,
): Task<SatBackend> {
  const text = name ?? cdcl.name;
  const isInRun = name !== undefined || services.has(text);
  const engine = isInRun ? services.resolve('sat-engine', text) : cdcl.create({}, services);
  if (tracer && !engine.canTrace) {
    throw new PincerError('usage', `The SAT engine ${text} cannot log a proof.`);
  }
  const session = yield* engine.open(tracer);
  return session instanceof SatSolver ? session : new SessionAdapter(session, text);
}
