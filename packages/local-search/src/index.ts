import type { Plugin } from '@pincer/core';
import {
  descent,
  oneFlip,
  probsat,
  randomSearch,
  vertexCover,
  weighting,
} from './clauses/plugins.js';
import { annealing, tabu } from './quadratic/plugins.js';
import { feasibilityJump } from './rows/plugin.js';
import { scheduleSearch } from './schedules/plugin.js';
import { orOpt } from './tours/plugin.js';

export { annealing, descent, oneFlip, probsat, randomSearch, tabu, vertexCover, weighting };

export const plugins: readonly Plugin[] = [
  descent,
  oneFlip,
  probsat,
  randomSearch,
  weighting,
  vertexCover,
  annealing,
  tabu,
  orOpt,
  feasibilityJump,
  scheduleSearch,
];
