const BISECTIONS = 44;
/** No eigenvalue of the scaled matrix lies further than this from zero. */
export const SPECTRAL_RADIUS = 2.001;

/** The greatest point, to within rounding, at which a test that fails from some point up passes. */
function lastPassing(passes: (point: number) => boolean): number {
  let low = -SPECTRAL_RADIUS;
  let high = SPECTRAL_RADIUS;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The matrix T of a Lanczos run: A·qⱼ = βⱼ₋₁·qⱼ₋₁ + αⱼ·qⱼ + βⱼ·qⱼ₊₁ + rounding, with ‖qⱼ‖ ≤ 1. */
export class Tridiagonal {
  readonly alphas: number[] = [];
  readonly betas: number[] = [];
  private readonly pivots: number[] = [];

  /** An estimate of A's least eigenvalue. It errs upwards, so it proves nothing. */
  leastRitzValue(): number {
    return lastPassing((point) => this.factor(point));
  }

  /**
   * A number below every eigenvalue of A whose unit eigenvector u has |u·q₁| ≥ `overlap`.
   *
   * For an eigenvalue λ, the recurrence times u gives (T − λ)·γ = −βₖ·γₖ₊₁·eₖ + φ, where γⱼ = u·qⱼ
   * and |φⱼ| ≤ `stepError`. So with x = (T − λ)⁻¹·e₁, |γ₁| ≤ βₖ·|xₖ| + stepError·Σ|xⱼ|. Below T's
   * spectrum each |xⱼ| shrinks as λ falls, so one point where the right side is under `overlap`
   * rules out all below it. Nothing here needs the qⱼ to be orthogonal, or the run to converge.
   * Without the rounding term, this is the bound of van Dorsselaer, Hochstenbach and van der Vorst,
   * "Computing probabilistic bounds for extreme eigenvalues of symmetric matrices".
   */
  safeFloor(overlap: number, stepError: number): number {
    const { betas, pivots } = this;
    const floor = lastPassing((point) => {
      if (!this.factor(point)) return false;
      let carried = 1;
      let total = 0;
      for (let j = 0; j < betas.length; j++) {
        total += carried / pivots[j];
        carried *= betas[j] / pivots[j];
      }
      return carried + stepError * total < overlap;
    });
    // The pivots are exact for a T that differs from ours by a few roundings.
    return floor - 64 * Number.EPSILON;
  }

  /** Factors T − point from its last row up, and says whether it is positive definite. */
  private factor(point: number): boolean {
    const { alphas, betas, pivots } = this;
    while (pivots.length < alphas.length) pivots.push(0);
    let below = Infinity;
    for (let j = alphas.length - 1; j >= 0; j--) {
      below = alphas[j] - point - (betas[j] * betas[j]) / below;
      if (!(below > 0)) return false;
      pivots[j] = below;
    }
    return true;
  }
}
