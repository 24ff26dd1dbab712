import { type Decimal, decimalToNumber, formatDecimal, PincerError } from '@pincer/core';
import { LIMITS } from './limits.js';

/** An exact number. Every safe integer is a plain `number`, so the usual case allocates nothing. */
export type Weight = number | Decimal;

/** A weight from code. A `number` means the decimal that it prints as, so 0.1 + 0.2 is 0.3. */
export type WeightInput = number | bigint | string;

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const SHORT_INTEGER = /^-?\d{1,15}$/;
/** Results are also given as doubles, so sums must stay well inside their range. */
const MOST_WHOLE_DIGITS = 290;
const SAFE_LIMIT = BigInt(Number.MAX_SAFE_INTEGER);

export function isNumeric(text: string): boolean {
  return NUMBER.test(text);
}

/** A piece of the input, made short and printable for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function parseWeight(text: string, noun = 'weight'): Weight {
  if (SHORT_INTEGER.test(text)) return Number(text) + 0;
  const match = NUMBER.exec(text);
  if (!match) throw new PincerError('input', `the ${noun} ${quote(text)} is not a number`);
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  if (digits === '') return 0;
  const decimals = fraction.length - Number(exponent);
  if (digits.length - decimals > MOST_WHOLE_DIGITS) {
    throw new PincerError('input', `the ${noun} ${quote(text)} reaches 1e${MOST_WHOLE_DIGITS}`);
  }
  if (decimals > LIMITS.numberLength) {
    const cause = `has more than ${LIMITS.numberLength} decimal places`;
    throw new PincerError('input', `the ${noun} ${quote(text)} ${cause}`);
  }
  const units = BigInt(sign === '-' ? `-${digits}` : digits);
  return decimals < 0 ? weightOf(units * powerOfTen(-decimals), 0) : weightOf(units, decimals);
}

/** `units` ÷ 10^`decimals`, in the one form that this value has. */
export function weightOf(units: bigint, decimals: number): Weight {
  while (decimals > 0 && units % 10n === 0n) {
    units /= 10n;
    decimals--;
  }
  const isSafe = decimals === 0 && units <= SAFE_LIMIT && units >= -SAFE_LIMIT;
  return isSafe ? Number(units) : { units, decimals };
}

const powersOfTen: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  powersOfTen[exponent] ??= 10n ** BigInt(exponent);
  return powersOfTen[exponent];
}

export function decimalsOf(weight: Weight): number {
  return typeof weight === 'number' ? 0 : weight.decimals;
}

/** The weight times 10^`decimals`, which must be enough to make it whole. */
export function unitsOf(weight: Weight, decimals: number): bigint {
  const units = typeof weight === 'number' ? BigInt(weight) : weight.units;
  const shift = decimals - decimalsOf(weight);
  return shift === 0 ? units : units * powerOfTen(shift);
}

export function add(left: Weight, right: Weight): Weight {
  if (typeof left === 'number' && typeof right === 'number') {
    if (Number.isSafeInteger(left + right)) return left + right;
  }
  const decimals = Math.max(decimalsOf(left), decimalsOf(right));
  return weightOf(unitsOf(left, decimals) + unitsOf(right, decimals), decimals);
}

export function opposite(weight: Weight): Weight {
  if (typeof weight === 'number') return 0 - weight;
  return { units: -weight.units, decimals: weight.decimals };
}

export function half(weight: Weight): Weight {
  return weightOf(5n * unitsOf(weight, decimalsOf(weight)), decimalsOf(weight) + 1);
}

export function isNegative(weight: Weight): boolean {
  return typeof weight === 'number' ? weight < 0 : weight.units < 0n;
}

export function magnitude(weight: Weight): Weight {
  return isNegative(weight) ? opposite(weight) : weight;
}

export function isLess(left: Weight, right: Weight): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left < right;
  const decimals = Math.max(decimalsOf(left), decimalsOf(right));
  return unitsOf(left, decimals) < unitsOf(right, decimals);
}

export function isEqual(left: Weight, right: Weight): boolean {
  return add(left, opposite(right)) === 0;
}

export function formatWeight(weight: Weight): string {
  return typeof weight === 'number' ? String(weight) : formatDecimal(weight);
}

export function approximate(weight: Weight): number {
  return typeof weight === 'number' ? weight : decimalToNumber(weight);
}

export function weightFrom(input: WeightInput): Weight {
  return Number.isSafeInteger(input) ? (input as number) + 0 : parseWeight(String(input));
}
