import type { Formula } from '@pincer/core';

/** The pipeline that suits a formula's shape, in text form. */
export function defaultPipeline(_formula: Formula): string {
  return 'weighting & core-guided & model-improving';
}
