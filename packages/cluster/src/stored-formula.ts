import {
  clauseAt,
  exactWeight,
  type Formula,
  FormulaBuilder,
  MAX_VARIABLES,
  PincerError,
  type Structure,
} from '@pincer/core';
import { z } from 'zod';
import { decode } from './codec.js';
import { hashOf } from './protocol.js';

const count = z.int().min(0);
const [whole, reals] = [z.instanceof(Int32Array), z.instanceof(Float64Array)];
const operand = z.object({ column: z.int(), offset: z.int() });
const interval = z.object({ start: operand, duration: operand, present: z.int() });
const guarded = z.object({ guard: z.int() });
const structure: z.ZodType<Structure> = z.object({
  ranges: reals,
  rows: z.object({
    starts: whole,
    columns: whole,
    values: reals,
    lower: reals,
    upper: reals,
    guards: whole,
  }),
  globals: z.array(
    z.discriminatedUnion('kind', [
      guarded.extend({ kind: z.literal('all-different'), items: z.array(operand) }),
      guarded.extend({ kind: z.literal('no-overlap'), tasks: z.array(interval) }),
      guarded.extend({
        kind: z.literal('cumulative'),
        capacity: operand,
        tasks: z.array(interval.extend({ demand: operand })),
      }),
      guarded.extend({
        kind: z.literal('circuit'),
        vertexCount: count.max(MAX_VARIABLES),
        from: whole,
        to: whole,
        used: whole,
      }),
    ]),
  ),
});
/** A field that `Formula` gains does not compile until it is listed here. */
const fields: Record<Exclude<keyof Formula, 'softWeight'>, z.ZodType> = {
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
  structure: structure.optional(),
};
const schema = z.object(fields);

/** Reads a formula from the server. It is built afresh, so it keeps every rule of a formula. */
export function readStoredFormula(text: string, hash: string): Formula {
  if (hashOf(text) !== hash) throw new PincerError('input', 'The formula does not match its hash.');
  const stored = schema.parse(decode(text)) as unknown as Formula;
  const { starts, clauseCount, hardCount } = stored;
  const isInOrder = starts.every((start, i) => (i === 0 ? start === 0 : start > starts[i - 1]));
  if (!isInOrder || starts[clauseCount] !== stored.literals.length || hardCount > clauseCount) {
    throw new PincerError('input', "The formula's clauses do not match its literals.");
  }
  const builder = new FormulaBuilder(stored.variableCount).addConstant(stored.constant);
  builder.addStructure(stored.structure);
  if (stored.contradictory) builder.addHard([]);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (clause < hardCount) builder.addHard(clauseAt(stored, clause));
    else builder.addSoft(clauseAt(stored, clause), exactWeight(stored, clause));
  }
  return builder.build(stored.objective);
}
