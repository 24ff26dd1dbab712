import { plugins as constraints } from '@pincer/constraints';
import type { Plugin } from '@pincer/core';
import { plugins as decomposition } from '@pincer/decomposition';
import { plugins as exact } from '@pincer/exact';
import { plugins as localSearch } from '@pincer/local-search';
import { plugins as lpHighs } from '@pincer/lp-highs';
import { plugins as lpJs } from '@pincer/lp-js';
import { plugins as relaxations } from '@pincer/relaxations';
import { plugins as rounding } from '@pincer/rounding';
import { plugins as simplex } from '@pincer/simplex';
import { defaultStage } from './default-stage.js';
import { modelFormat } from './model/file/plugin.js';

/** Every built-in plugin. */
export const plugins: readonly Plugin[] = [
  ...relaxations,
  ...rounding,
  ...localSearch,
  ...exact,
  ...constraints,
  ...decomposition,
  ...lpJs,
  ...lpHighs,
  ...simplex,
  defaultStage,
  modelFormat,
];
