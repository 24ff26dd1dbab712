import { type Decimal, decimalToNumber, type Sense, subtractDecimals } from '@pincer/core';

/** Objectives and bounds stay in full digits, since two costs may differ beyond a double. */
export function isFigure(text: string): boolean {
  return /^-?\d+(\.\d+)?$/.test(text);
}

function decimalOf(figure: string): Decimal {
  const [whole, fraction = ''] = figure.split('.');
  return { units: BigInt(whole + fraction), decimals: fraction.length };
}

export function isBetter(left: string, right: string, sense: Sense): boolean {
  const { units } = subtractDecimals(decimalOf(left), decimalOf(right));
  return sense === 'minimize' ? units < 0n : units > 0n;
}

export function isEqual(left: string, right: string, tolerance = 0): boolean {
  const apart = subtractDecimals(decimalOf(left), decimalOf(right));
  return apart.units === 0n || Math.abs(decimalToNumber(apart)) < tolerance;
}

/** |a − b| ÷ (`padding` + the larger magnitude), and 0 when they are equal. */
export function distance(left: string | number, right: string | number, padding = 0): number {
  const [a, b] = [Number(left), Number(right)];
  return a === b ? 0 : Math.abs(a - b) / (padding + Math.max(Math.abs(a), Math.abs(b)));
}
