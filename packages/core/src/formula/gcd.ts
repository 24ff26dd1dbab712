/** The greatest common divisor of two whole numbers that are not negative. */
export function gcd(left: bigint, right: bigint): bigint {
  while (right > 0n) [left, right] = [right, left % right];
  return left;
}
