import { createRandom, type OptionValue, resolveOptions } from '@pincer/core';
import { checkChoice } from '../input/choice.js';
import { block, deceptive, density, ksat } from './clause-families.js';
import type { Family, Generated, Maker } from './family.js';
import { graph, hamiltonian } from './graph-families.js';

const MAKERS: Record<string, Maker> = { ksat, graph, block, density, deceptive, hamiltonian };

/** The families that `generate` knows, by name. Each has a `seed` option. */
export const generators: Readonly<Record<string, Family>> = MAKERS;

export function generate(
  family: string,
  options: Readonly<Record<string, OptionValue | undefined>> = {},
): Generated {
  const maker = MAKERS[checkChoice('family', family, Object.keys(MAKERS))];
  const values = resolveOptions(family, maker.options, options);
  return maker.make(values as Parameters<Maker['make']>[0], createRandom(values.seed as number));
}
