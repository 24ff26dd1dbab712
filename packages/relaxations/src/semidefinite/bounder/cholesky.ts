/**
 * Says whether the Cholesky factorisation of a symmetric matrix, with `diagonal` in place of its
 * own, runs to the end. If it does, no eigenvalue is below −(size + 2)·ε·trace (Rump, "Verification
 * of positive definiteness"). `factor` is working room. To go in slices, give each
 * range of rows in turn, from `from` up to `size`.
 */
export function hasCholeskyFactor(
  matrix: Float64Array,
  diagonal: Float64Array,
  factor: Float64Array,
  size: number,
  stride: number,
  from = 0,
): boolean {
  for (let i = from; i < size; i++) {
    const row = i * stride;
    let pivot = diagonal[i];
    for (let j = 0; j < i; j++) {
      const other = j * stride;
      let even = matrix[row + j];
      let odd = 0;
      let k = 0;
      for (; k + 1 < j; k += 2) {
        even -= factor[row + k] * factor[other + k];
        odd -= factor[row + k + 1] * factor[other + k + 1];
      }
      if (k < j) even -= factor[row + k] * factor[other + k];
      const entry = (even + odd) / factor[other + j];
      factor[row + j] = entry;
      pivot -= entry * entry;
    }
    if (!(pivot > 0)) return false;
    factor[row + i] = Math.sqrt(pivot);
  }
  return true;
}
