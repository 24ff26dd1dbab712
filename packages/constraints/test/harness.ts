import { completeTask, completeTaskNow, costOf, type Formula } from '@pincer/core';
import { loadGlobals } from '../src/engine/kinds.js';
import { CostBound, type EngineOptions, loadCostTerms, loadEngine } from '../src/index.js';

// With these loaded, an engine never waits.
await completeTask(loadGlobals());

/** Options under which a few conflicts meet reduction, vivification and short backjumps. */
export const SHORT_INTERVALS = {
  reduceInterval: 3,
  restartInterval: 3,
  rephaseInterval: 10,
  modeInterval: 10,
  vivifyEffort: 2,
  chronoLimit: 1,
};

/** The least cost, found by bisection under assumptions. It throws on a model that is no solution. */
export function minimize(formula: Formula, options: EngineOptions = {}) {
  const engine = completeTaskNow(loadEngine(formula, options));
  const terms = completeTaskNow(loadCostTerms(engine, formula));
  const solve = (assumptions: number[]) => {
    const answer = completeTaskNow(engine.solver.solve(assumptions, { work: 2e8 }));
    if (answer === 'unknown') throw new Error('The engine ran out of work.');
    if (answer === 'unsatisfiable') return undefined;
    const cost = costOf(formula, engine.readModel());
    if (cost === undefined) throw new Error('The engine gave a model that breaks a constraint.');
    return cost;
  };
  let cost = solve([]);
  const bound = completeTaskNow(CostBound.post(engine, terms));
  for (let lower = terms.least; cost !== undefined && lower < cost; ) {
    const middle = lower + (cost - lower) / 2n;
    const found = solve([bound.atMost(middle)]);
    if (found === undefined) lower = middle + 1n;
    else if (found > middle) throw new Error('The engine gave a model above the bound.');
    else cost = found;
  }
  return { cost, engine };
}
