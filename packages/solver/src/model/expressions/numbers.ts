import { type Decimal, PincerError } from '@pincer/core';

/** An exact number. It is a plain `number` if and only if it is a safe integer. */
export type Exact = number | Decimal;

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Two decimals of at most 15 digits are never the same double. */
const UNIQUE_UNITS = 1e15;
const QUICK_DECIMALS = 6;
const POWERS = Array.from({ length: 32 }, (_, exponent) => 10n ** BigInt(exponent));

const powerOfTen = (exponent: number): bigint => POWERS[exponent] ?? 10n ** BigInt(exponent);

export function fromUnits(count: bigint, places = 0): Exact {
  let [units, decimals] = [count, places];
  for (; decimals > 0 && units % 10n === 0n; decimals--) units /= 10n;
  return decimals === 0 && units <= SAFE && units >= -SAFE ? Number(units) : { units, decimals };
}

/** A number means the decimal that it prints as, so 0.1 + 0.2 is 0.3. */
export function exactOf(value: number | bigint, role: string): Exact {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  if (typeof value === 'bigint') return fromUnits(value);
  if (!Number.isFinite(value)) {
    throw new PincerError('usage', `${role} must be a finite number, not ${String(value)}.`);
  }
  for (let decimals = 1, scale = 10; decimals <= QUICK_DECIMALS; decimals++, scale *= 10) {
    const units = Math.round(value * scale);
    if (Math.abs(units) >= UNIQUE_UNITS) break;
    if (units / scale === value) return { units: BigInt(units), decimals };
  }
  const [mantissa, exponent = '0'] = String(value).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const decimals = fraction.length - Number(exponent);
  const units = BigInt(whole + fraction) * powerOfTen(Math.max(0, -decimals));
  return fromUnits(units, Math.max(0, decimals));
}

export function decimalsOf(value: Exact): number {
  return typeof value === 'number' ? 0 : value.decimals;
}

/** The value times 10^decimals, which must be whole. */
export function unitsOf(value: Exact, decimals = 0): bigint {
  const units = typeof value === 'number' ? BigInt(value) : value.units;
  const missing = decimals - decimalsOf(value);
  return missing === 0 ? units : units * powerOfTen(missing);
}

export function toDecimal(value: Exact): Decimal {
  return typeof value === 'number' ? { units: BigInt(value), decimals: 0 } : value;
}

export function tenTo(exponent: number): Exact {
  if (exponent === 0) return 1;
  return exponent < 0 ? fromUnits(1n, -exponent) : fromUnits(powerOfTen(exponent));
}

// A whole result that is not safe rounds to one that is not safe either, so the tests are exact.
export function add(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') {
    if (Math.abs(left + right) <= Number.MAX_SAFE_INTEGER) return left + right;
  }
  if (left === 0 || right === 0) return left === 0 ? right : left;
  const decimals = Math.max(decimalsOf(left), decimalsOf(right));
  return fromUnits(unitsOf(left, decimals) + unitsOf(right, decimals), decimals);
}

export function multiply(left: Exact, right: Exact): Exact {
  if (left === 0 || right === 0) return 0;
  if (left === 1 || right === 1) return left === 1 ? right : left;
  if (typeof left === 'number' && typeof right === 'number') {
    if (Math.abs(left * right) <= Number.MAX_SAFE_INTEGER) return left * right;
  }
  const [first, second] = [toDecimal(left), toDecimal(right)];
  return fromUnits(first.units * second.units, first.decimals + second.decimals);
}

export function subtract(left: Exact, right: Exact): Exact {
  return add(left, multiply(right, -1));
}

export function signOf(value: Exact): number {
  if (typeof value === 'number') return Math.sign(value);
  return value.units < 0n ? -1 : 1;
}

export function greater(left: Exact, right: Exact): Exact {
  return signOf(subtract(left, right)) < 0 ? right : left;
}

export function lesser(left: Exact, right: Exact): Exact {
  return signOf(subtract(left, right)) > 0 ? right : left;
}
