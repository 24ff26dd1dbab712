import { clauseAt, exactWeight, type Formula, FormulaBuilder, PincerError } from '@pincer/core';
import { z } from 'zod';
import { decode } from './codec.js';
import { hashOf } from './protocol.js';

const count = z.int().min(0);
const schema = z.object({
  variableCount: count,
  clauseCount: count,
  hardCount: count,
  starts: z.instanceof(Int32Array),
  literals: z.instanceof(Int32Array),
  weights: z.instanceof(Float64Array),
  hugeWeights: z.instanceof(BigUint64Array).optional(),
  constant: z.bigint(),
  contradictory: z.boolean(),
  objective: z.object({
    sense: z.enum(['minimize', 'maximize']),
    scale: z.bigint().positive(),
    offset: z.bigint(),
    decimals: count.max(10_000),
    slack: z.bigint(),
  }),
});

/** Reads a formula from the server. It is built afresh, so it keeps every rule of a formula. */
export function readStoredFormula(text: string, hash: string): Formula {
  if (hashOf(text) !== hash) throw new PincerError('input', 'The formula does not match its hash.');
  const stored = schema.parse(decode(text)) as Formula;
  const { starts, clauseCount, hardCount } = stored;
  const isInOrder = starts.every((start, i) => (i === 0 ? start === 0 : start > starts[i - 1]));
  if (!isInOrder || starts[clauseCount] !== stored.literals.length || hardCount > clauseCount) {
    throw new PincerError('input', "The formula's clauses do not match its literals.");
  }
  const builder = new FormulaBuilder(stored.variableCount).addConstant(stored.constant);
  if (stored.contradictory) builder.addHard([]);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (clause < hardCount) builder.addHard(clauseAt(stored, clause));
    else builder.addSoft(clauseAt(stored, clause), exactWeight(stored, clause));
  }
  return builder.build(stored.objective);
}
