import { Budget, MAX_VARIABLES, PincerError } from '@pincer/core';

/** What every call of an `IncrementalMaxSat` takes. */
export interface MaxSatOptions {
  /** DIMACS literals that must hold, for this call only. */
  readonly assume?: readonly number[];
  /** In seconds. */
  readonly timeLimit?: number;
  readonly workLimit?: number;
  /** Aborting gives what has been found so far, not an exception. */
  readonly signal?: AbortSignal;
}

const KEYS = ['assume', 'timeLimit', 'workLimit', 'signal'];

export function refuse(message: string): never {
  throw new PincerError('usage', message);
}

function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** `role` begins a sentence, such as `A clause`. */
export function checkLiterals(literals: readonly number[], role: string): readonly number[] {
  if (!Array.isArray(literals)) refuse(`${role} is an array of numbers, not ${shown(literals)}.`);
  for (const signed of literals) {
    if (Number.isInteger(signed) && signed !== 0 && Math.abs(signed) <= MAX_VARIABLES) continue;
    refuse(`${role} holds ${shown(signed)}, but literals are ±1 to ±${MAX_VARIABLES}.`);
  }
  return literals;
}

export function checkWeight(weight: number | bigint): bigint {
  if ((typeof weight === 'bigint' || Number.isSafeInteger(weight)) && weight >= 0) {
    return BigInt(weight);
  }
  return refuse(`A weight is a whole number from 0 (a bigint from 2^53), not ${shown(weight)}.`);
}

export function checkCount(count: number, most = Infinity): number {
  if (count >= 0 && count <= most && Math.floor(count) === count) return count;
  return refuse(`A count is a whole number from 0 to ${most}, not ${shown(count)}.`);
}

/** A misspelt key would otherwise give the answer to another question. */
export function checkKeys(object: object, keys: readonly string[]): void {
  const isRecord = typeof object === 'object' && object !== null && !Array.isArray(object);
  const stray = isRecord ? Object.keys(object).find((key) => !keys.includes(key)) : undefined;
  if (isRecord && stray === undefined) return;
  refuse(`Give { ${keys.join(', ')} }, not ${isRecord ? `"${stray}"` : shown(object)}.`);
}

export function budgetFor(options: MaxSatOptions, moreKeys: readonly string[] = []): Budget {
  checkKeys(options, [...KEYS, ...moreKeys]);
  const { timeLimit: seconds = Infinity, workLimit: work = Infinity, signal } = options;
  for (const limit of [seconds, work]) {
    if (typeof limit !== 'number' || !(limit >= 0)) {
      refuse(`A limit is a number of at least 0, not ${shown(limit)}.`);
    }
  }
  return new Budget({ seconds, work }, undefined, signal);
}
