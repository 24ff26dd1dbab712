/** The exact number `units` ÷ 10^`decimals`. */
export interface Decimal {
  readonly units: bigint;
  readonly decimals: number;
}

/** Every digit, with no exponent and no trailing zeros. */
export function formatDecimal({ units, decimals }: Decimal): string {
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  let end = digits.length;
  while (end > point && digits[end - 1] === '0') end--;
  const fraction = end > point ? `.${digits.slice(point, end)}` : '';
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction}`;
}

export function decimalToNumber(value: Decimal): number {
  return value.decimals === 0 ? Number(value.units) : Number(`${value.units}e-${value.decimals}`);
}

export function subtractDecimals(left: Decimal, right: Decimal): Decimal {
  const decimals = Math.max(left.decimals, right.decimals);
  const widen = (value: Decimal): bigint => value.units * 10n ** BigInt(decimals - value.decimals);
  return { units: widen(left) - widen(right), decimals };
}
