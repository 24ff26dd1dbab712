import { type Kernels, LANES } from './kernels.js';

function dot(
  left: Float32Array,
  at: number,
  right: Float32Array,
  to: number,
  rank: number,
): number {
  let sum = 0;
  for (let k = 0; k < rank; k++) sum += left[at + k] * right[to + k];
  return sum;
}

function addPull(
  pull: Float32Array,
  weight: number,
  vectors: Float32Array,
  at: number,
  rank: number,
): void {
  for (let k = 0; k < rank; k++) pull[k] += weight * vectors[at + k];
}

/** Leaves the change of the vector in `pull`. */
function turn(
  vectors: Float32Array,
  at: number,
  pull: Float32Array,
  rank: number,
  momentum: number,
  damping: number,
): void {
  const inertia = damping - momentum * Math.sqrt(dot(pull, 0, pull, 0, rank));
  for (let k = 0; k < rank; k++) pull[k] = inertia * vectors[at + k] - pull[k];
  const length = Math.sqrt(dot(pull, 0, pull, 0, rank));
  for (let k = 0; k < rank; k++) {
    const turned = length > 1e-15 ? pull[k] / length : vectors[at + k];
    pull[k] = turned - vectors[at + k];
    vectors[at + k] = turned;
  }
}

/** For hosts that lack WebAssembly SIMD, or forbid it. */
export const plainKernels: Kernels = {
  sweep({ starts, columns, entries, vectors, duals, scratch, size, rank }, from, to, momentum) {
    for (let row = from; row < to; row++) {
      const first = starts[row];
      const end = starts[row + 1];
      scratch.fill(0);
      for (let e = first; e < end; e++) {
        addPull(scratch, entries[e], vectors, columns[e] * rank, rank);
      }
      if (row >= size) {
        for (let k = 0; k < rank; k++) vectors[row * rank + k] = scratch[k];
      } else if (momentum < 0) {
        duals[row] = dot(vectors, row * rank, scratch, 0, rank);
      } else {
        turn(vectors, row * rank, scratch, rank, momentum, 0);
        for (let e = end - 1; e >= first && columns[e] >= size; e--) {
          const sign = Math.sign(entries[e]);
          for (let k = 0; k < rank; k++) vectors[columns[e] * rank + k] += sign * scratch[k];
        }
      }
    }
  },

  multiply({ starts, columns, entries }, input, output, from, to) {
    for (let row = from; row < to; row++) {
      for (let lane = 0; lane < LANES; lane++) {
        let sum = 0;
        for (let e = starts[row]; e < starts[row + 1]; e++) {
          sum += entries[e] * input[columns[e] * LANES + lane];
        }
        output[row * LANES + lane] = sum;
      }
    }
  },

  advance({ diagonal, product, coefficients }, current, previous) {
    const end = diagonal.length * LANES;
    for (let lane = 0; lane < LANES; lane++) {
      const lastBeta = coefficients[LANES + lane];
      let alpha = 0;
      for (let row = 0, i = lane; i < end; row++, i += LANES) {
        previous[i] = product[i] - diagonal[row] * current[i] - lastBeta * previous[i];
        alpha += previous[i] * current[i];
      }
      let square = 0;
      for (let i = lane; i < end; i += LANES) {
        previous[i] -= alpha * current[i];
        square += previous[i] * previous[i];
      }
      const beta = Math.max(1e-100, Math.sqrt(square));
      for (let i = lane; i < end; i += LANES) previous[i] /= beta;
      coefficients[lane] = alpha;
      coefficients[LANES + lane] = beta;
    }
  },

  loadRow({ weights, size, stride }, matrix, row) {
    for (let j = 0; j < size; j++) weights[j] = matrix[row * stride + j];
  },

  turnDense({ weights, vectors, scratch, size, rank }, row, momentum, damping) {
    scratch.fill(0);
    for (let j = 0; j < size; j++) addPull(scratch, weights[j], vectors, j * rank, rank);
    const dual = dot(vectors, row * rank, scratch, 0, rank);
    if (momentum >= 0) turn(vectors, row * rank, scratch, rank, momentum, damping);
    return dual;
  },

  updateGram({ gram, vectors, stride, size, rank }, row) {
    for (let j = 0; j < size; j++) {
      const product = dot(vectors, row * rank, vectors, j * rank, rank);
      gram[row * stride + j] = product;
      gram[j * stride + row] = product;
    }
  },

  pushForces({ forces }, { order, starts, incidences, multipliers, slacks }, row, penalty) {
    let active = 0;
    for (let at = starts[row]; at < starts[row + 1]; at += order) {
      const force = multipliers[incidences[at]] - penalty * slacks[incidences[at]];
      if (force <= 0) continue;
      for (let i = at + 1; i < at + order; i++) forces[incidences[i]] += force;
      active++;
    }
    return active;
  },

  applyForces({ weights, forces, changes, gram, size, stride }, row) {
    for (let j = 0; j < size; j++) {
      weights[j] -= forces[j] - forces[stride + j];
      changes[j] = gram[row * stride + j];
    }
    forces.fill(0);
  },

  noteChanges({ changes, gram, size, stride }, row) {
    for (let j = 0; j < size; j++) {
      changes[j] = gram[row * stride + j] - changes[j];
      changes[stride + j] = -changes[j];
    }
  },

  followChanges({ changes }, { order, starts, incidences, slacks }, row) {
    for (let at = starts[row]; at < starts[row + 1]; at += order) {
      for (let i = at + 1; i < at + order; i++) slacks[incidences[at]] += changes[incidences[i]];
    }
  },

  addProducts({ weights, candidates, gram, size, stride }, row, sign) {
    let best = -1;
    for (let j = 0; j < size; j++) {
      weights[j] += sign * gram[row * stride + j];
      if (candidates[j] < 0) continue;
      if (best < 0 || Math.abs(weights[j]) > Math.abs(weights[best])) best = j;
    }
    return best;
  },
};
