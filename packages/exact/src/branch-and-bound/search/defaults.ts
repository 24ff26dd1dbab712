import { type Formula, type Services, shapeOf } from '@pincer/core';

/** Above this many literals, a bound that reads the whole formula at each node gets nowhere. */
const MOST_LITERALS = 2_000_000;

function firstUsable(names: string[], formula: Formula, services: Services): string | undefined {
  return names.find((name) => services.has(name) && !services.declines(name, formula));
}

export function defaultBounder(formula: Formula, services: Services): string | undefined {
  if (formula.literals.length > MOST_LITERALS) return undefined;
  return firstUsable(['propagation'], formula, services);
}

export function defaultHeuristic(formula: Formula, services: Services): string | undefined {
  const { isQuadratic } = shapeOf(formula);
  return firstUsable(isQuadratic ? ['tabu', 'weighting'] : ['weighting'], formula, services);
}
