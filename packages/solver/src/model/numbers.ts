import { type Decimal, PincerError, subtractDecimals } from '@pincer/core';

export const ZERO: Decimal = { units: 0n, decimals: 0 };
export const ONE: Decimal = { units: 1n, decimals: 0 };
export const MINUS_ONE: Decimal = { units: -1n, decimals: 0 };

/** A number means the decimal that it prints as, so 0.1 + 0.2 is 0.3. */
export function decimalOf(value: number | bigint, role: string): Decimal {
  if (typeof value === 'bigint') return { units: value, decimals: 0 };
  if (!Number.isFinite(value)) {
    throw new PincerError('usage', `${role} must be a finite number, not ${String(value)}.`);
  }
  if (Number.isSafeInteger(value)) return { units: BigInt(value), decimals: 0 };
  const [mantissa, exponent = '0'] = String(value).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const decimals = fraction.length - Number(exponent);
  const units = BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -decimals));
  return { units, decimals: Math.max(0, decimals) };
}

export function multiply(left: Decimal, right: Decimal): Decimal {
  return { units: left.units * right.units, decimals: left.decimals + right.decimals };
}

export function add(left: Decimal, right: Decimal): Decimal {
  if (left.decimals === right.decimals) return { ...left, units: left.units + right.units };
  return subtractDecimals(left, multiply(right, MINUS_ONE));
}

export function unitsAt(value: Decimal, decimals: number): bigint {
  return value.units * 10n ** BigInt(decimals - value.decimals);
}
