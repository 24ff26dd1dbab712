import { type Formula, shapeOf } from '@pincer/core';
import { modelImproving } from '@pincer/exact';
import { accepts, LARGE, learning, opening } from './default-pipeline.js';
import { inTurn, together } from './stages.js';

/** The default when a proof is asked for. Only `core-guided` can end it; the rest find solutions. */
export function proofPipeline(formula: Formula): string {
  if (shapeOf(formula).softCount === 0) return learning(formula);
  const branches = together(
    'core-guided(share=6)',
    accepts(modelImproving, formula) && 'model-improving(share=0.8)',
    'weighting(share=0.5)',
  );
  return inTurn(
    opening('weighting', formula),
    formula.literals.length <= LARGE && 'simplify',
    `(${branches})`,
  );
}
