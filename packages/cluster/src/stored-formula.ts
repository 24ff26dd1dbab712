import { createHash } from 'node:crypto';
import {
  clauseAt,
  completeTask,
  exactWeight,
  type Formula,
  FormulaBuilder,
  MAX_VARIABLES,
  PincerError,
  SLICE,
  type Structure,
  type Task,
} from '@pincer/core';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { decode } from './codec.js';
import { keys } from './protocol.js';

const PIECE_BYTES = 2 ** 22;
const ROWS_AT_ONCE = 256;

const count = z.int().min(0);
const [whole, reals] = [z.instanceof(Int32Array), z.instanceof(Float64Array)];
const operand = z.object({ column: z.int(), offset: z.int() });
const interval = z.object({ start: operand, duration: operand, present: z.int() });
const guarded = z.object({ guard: z.int() });
const structure: z.ZodType<Structure> = z.strictObject({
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
const fields: Record<Exclude<keyof Formula, 'implied'>, z.ZodType> = {
  variableCount: count,
  clauseCount: count,
  hardCount: count,
  starts: z.instanceof(Int32Array),
  literals: z.instanceof(Int32Array),
  weights: z.instanceof(Float64Array),
  hugeWeights: z.instanceof(BigUint64Array).optional(),
  softWeight: z.bigint(),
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
/** Strict, since to drop a field of a later version would be to solve another problem. */
const schema = z.strictObject({ ...fields, implied: z.strictObject(fields).optional() });

function* addStructure(builder: FormulaBuilder, { ranges, rows, globals }: Structure): Task {
  const { starts, guards } = rows;
  const someRows = (from: number, to: number): Structure['rows'] => ({
    ...rows,
    starts: starts.subarray(from, to + 1),
    lower: rows.lower.subarray(from, to),
    upper: rows.upper.subarray(from, to),
    guards: guards.subarray(from, to),
  });
  builder.addStructure({ ranges, rows: someRows(0, 0), globals });
  const none = { ranges: ranges.subarray(0, 0), globals: [] };
  for (let from = 0; from < guards.length; from += ROWS_AT_ONCE) {
    const to = Math.min(from + ROWS_AT_ONCE, guards.length);
    yield starts[to] - starts[from];
    builder.addStructure({ ...none, rows: someRows(from, to) });
  }
}

/** A formula is built afresh from what was stored, so it keeps every rule of a formula. */
function* rebuild(stored: Formula): Task<Formula> {
  const { starts, clauseCount, hardCount } = stored;
  const mismatch = new PincerError('input', "The formula's clauses do not match its literals.");
  const hasEnds = starts[0] === 0 && starts[clauseCount] === stored.literals.length;
  if (!hasEnds || hardCount > clauseCount) throw mismatch;
  const builder = new FormulaBuilder(stored.variableCount).addConstant(stored.constant);
  if (stored.structure) yield* addStructure(builder, stored.structure);
  if (stored.contradictory) builder.addHard([]);
  for (let clause = 0, yieldAt = 0; clause < clauseCount; clause++) {
    if (starts[clause + 1] <= starts[clause]) throw mismatch;
    if (clause < hardCount) builder.addHard(clauseAt(stored, clause));
    else builder.addSoft(clauseAt(stored, clause), exactWeight(stored, clause));
    if (starts[clause] < yieldAt) continue;
    yieldAt = starts[clause] + SLICE;
    yield SLICE;
  }
  const formula = builder.build(stored.objective);
  if (!stored.implied) return formula;
  if (formula.structure || stored.implied.variableCount < formula.variableCount) {
    throw new PincerError('input', 'The formula does not match what it is said to imply.');
  }
  return { ...formula, implied: yield* rebuild(stored.implied) };
}

/** Gives `undefined` when the server does not hold the text, or loses it on the way. */
async function download(redis: Redis, hash: string): Promise<string | undefined> {
  const key = keys.formula(hash);
  const length = await redis.strlen(key);
  if (length === 0) return undefined;
  const bytes = Buffer.allocUnsafe(length);
  const digest = createHash('sha256');
  for (let at = 0; at < length; at += PIECE_BYTES) {
    const piece = await redis.getrangeBuffer(key, at, at + PIECE_BYTES - 1);
    if (piece.length === 0) return undefined;
    digest.update(piece);
    piece.copy(bytes, at);
  }
  if (digest.digest('hex') === hash) return bytes.toString();
  throw new PincerError('input', 'The formula does not match its hash.');
}

/**
 * Reads a formula from the server. It comes in pieces and is built in slices, because the same
 * connection and the same thread must renew the worker's locks meanwhile.
 */
export async function fetchFormula(redis: Redis, hash: string): Promise<Formula | undefined> {
  const text = await download(redis, hash);
  if (text === undefined) return undefined;
  return completeTask(rebuild(schema.parse(decode(text)) as unknown as Formula));
}
