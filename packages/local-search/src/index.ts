import type { Plugin } from '@pincer/core';
import { descent } from './clauses/descent.js';
import { oneFlip } from './clauses/one-flip.js';
import { probsat } from './clauses/probsat.js';
import { randomSearch } from './clauses/random-search.js';
import { weighting } from './clauses/weighting.js';
import { annealing } from './quadratic/annealing.js';
import { tabu } from './quadratic/tabu.js';
import { feasibilityJump } from './rows/feasibility-jump.js';
import { scheduleSearch } from './schedules/plugin.js';
import { orOpt } from './tours/plugin.js';

export {
  annealing,
  descent,
  feasibilityJump,
  oneFlip,
  probsat,
  randomSearch,
  scheduleSearch,
  tabu,
  weighting,
};

export const plugins: readonly Plugin[] = [
  descent,
  oneFlip,
  probsat,
  randomSearch,
  weighting,
  annealing,
  tabu,
  orOpt,
  feasibilityJump,
  scheduleSearch,
];
