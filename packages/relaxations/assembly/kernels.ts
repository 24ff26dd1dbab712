// AssemblyScript. Each function is specified in src/semidefinite/kernels/kernels.ts. Arrays arrive
// as byte addresses, and a vector is handled in blocks of 16 numbers, which stay in registers.

const BLOCK_BYTES: usize = 64;

function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

function addScaled(sum: v128, factor: v128, term: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, term));
}

function dot(left: usize, right: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    sum = addScaled(sum, v128.load(left + at), v128.load(right + at));
  }
  const low = f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
  return low + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3);
}

function storeBlock(target: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(target, a);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}

/** target ← keep·target + factor·source */
function blend(target: usize, keep: f32, source: usize, factor: f32, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const kept = f32x4.mul(f32x4.splat(keep), v128.load(target + at));
    v128.store(target + at, addScaled(kept, f32x4.splat(factor), v128.load(source + at)));
  }
}

/** target ← Σ entries[e]·vectors[columns[e]], over first ≤ e < end */
function gather(
  target: usize,
  columns: usize,
  entries: usize,
  first: i32,
  end: i32,
  vectors: usize,
  bytes: usize,
): void {
  for (let block: usize = 0; block < bytes; block += BLOCK_BYTES) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let e = first; e < end; e++) {
      const source = vectors + block + <usize>intAt(columns, e) * bytes;
      const factor = v128.load32_splat(entries + ((<usize>e) << 2));
      a = addScaled(a, factor, v128.load(source));
      b = addScaled(b, factor, v128.load(source, 16));
      c = addScaled(c, factor, v128.load(source, 32));
      d = addScaled(d, factor, v128.load(source, 48));
    }
    storeBlock(target + block, a, b, c, d);
  }
}

/** target ← Σ factors[i]·rows[i], over i < count, for rows that start `step` bytes apart */
function combine(
  target: usize,
  bytes: usize,
  factors: usize,
  count: i32,
  rows: usize,
  step: usize,
): void {
  for (let block: usize = 0; block < bytes; block += BLOCK_BYTES) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let source = rows + block;
    for (let at = factors, end = factors + ((<usize>count) << 2); at < end; at += 4) {
      const factor = v128.load32_splat(at);
      a = addScaled(a, factor, v128.load(source));
      b = addScaled(b, factor, v128.load(source, 16));
      c = addScaled(c, factor, v128.load(source, 32));
      d = addScaled(d, factor, v128.load(source, 48));
      source += step;
    }
    storeBlock(target + block, a, b, c, d);
  }
}

/** Overwrites `pull`. */
function turn(vector: usize, pull: usize, momentum: f32, damping: f32, bytes: usize): void {
  const inertia = damping - momentum * sqrt<f32>(dot(pull, pull, bytes));
  blend(pull, -1, vector, inertia, bytes);
  const squared = dot(pull, pull, bytes);
  if (squared > 1e-30) blend(vector, 0, pull, 1 / sqrt<f32>(squared), bytes);
}

export function sweep(
  starts: usize,
  columns: usize,
  entries: usize,
  vectors: usize,
  duals: usize,
  scratch: usize,
  size: i32,
  rank: i32,
  from: i32,
  to: i32,
  momentum: f32,
): void {
  const bytes = (<usize>rank) << 2;
  const change = scratch + bytes;
  for (let row = from; row < to; row++) {
    const vector = vectors + <usize>row * bytes;
    const first = intAt(starts, row);
    const end = intAt(starts, row + 1);
    gather(row < size ? scratch : vector, columns, entries, first, end, vectors, bytes);
    if (row >= size) continue;
    if (momentum < 0) {
      store<f32>(duals + ((<usize>row) << 2), dot(vector, scratch, bytes));
      continue;
    }
    const isInSums = end > first && intAt(columns, end - 1) >= size;
    if (isInSums) blend(change, 0, vector, 1, bytes);
    turn(vector, scratch, momentum, 0, bytes);
    if (!isInSums) continue;
    blend(change, -1, vector, 1, bytes);
    for (let e = end - 1; e >= first && intAt(columns, e) >= size; e--) {
      const sign = copysign<f32>(1, load<f32>(entries + ((<usize>e) << 2)));
      blend(vectors + <usize>intAt(columns, e) * bytes, 1, change, sign, bytes);
    }
  }
}

export function multiply(
  starts: usize,
  columns: usize,
  entries: usize,
  input: usize,
  output: usize,
  from: i32,
  to: i32,
): void {
  for (let row = from; row < to; row++) {
    let low = f64x2.splat(0);
    let high = low;
    for (let e = intAt(starts, row), end = intAt(starts, row + 1); e < end; e++) {
      const source = input + ((<usize>intAt(columns, e)) << 5);
      const factor = v128.load64_splat(entries + ((<usize>e) << 3));
      low = f64x2.add(low, f64x2.mul(factor, v128.load(source)));
      high = f64x2.add(high, f64x2.mul(factor, v128.load(source, 16)));
    }
    v128.store(output + ((<usize>row) << 5), low);
    v128.store(output + ((<usize>row) << 5), high, 16);
  }
}

export function advance(
  diagonal: usize,
  product: usize,
  current: usize,
  previous: usize,
  coefficients: usize,
  size: i32,
): void {
  const end = (<usize>size) << 5;
  for (let half: usize = 0; half < 32; half += 16) {
    const lastBeta = v128.load(coefficients + half, 32);
    let alpha = f64x2.splat(0);
    for (let at = half; at < end; at += 32) {
      const own = v128.load(current + at);
      const shifted = f64x2.mul(v128.load64_splat(diagonal + ((at >> 5) << 3)), own);
      const behind = f64x2.mul(lastBeta, v128.load(previous + at));
      const next = f64x2.sub(f64x2.sub(v128.load(product + at), shifted), behind);
      v128.store(previous + at, next);
      alpha = f64x2.add(alpha, f64x2.mul(next, own));
    }
    let square = f64x2.splat(0);
    for (let at = half; at < end; at += 32) {
      const next = f64x2.sub(v128.load(previous + at), f64x2.mul(alpha, v128.load(current + at)));
      v128.store(previous + at, next);
      square = f64x2.add(square, f64x2.mul(next, next));
    }
    const beta = f64x2.max(f64x2.splat(1e-100), f64x2.sqrt(square));
    const inverse = f64x2.div(f64x2.splat(1), beta);
    for (let at = half; at < end; at += 32) {
      v128.store(previous + at, f64x2.mul(inverse, v128.load(previous + at)));
    }
    v128.store(coefficients + half, alpha);
    v128.store(coefficients + half, beta, 32);
  }
}

export function loadRow(weights: usize, matrix: usize, first: i32, size: i32): void {
  const source = matrix + ((<usize>first) << 3);
  for (let j: usize = 0; j < <usize>size; j += 2) {
    const pair = f32x4.demote_f64x2_zero(v128.load(source + (j << 3)));
    v128.store64_lane(weights + (j << 2), pair, 0);
  }
}

export function turnDense(
  weights: usize,
  vectors: usize,
  scratch: usize,
  size: i32,
  rank: i32,
  row: i32,
  momentum: f32,
  damping: f32,
): f32 {
  const bytes = (<usize>rank) << 2;
  combine(scratch, bytes, weights, size, vectors, bytes);
  const vector = vectors + <usize>row * bytes;
  const dual = dot(vector, scratch, bytes);
  if (momentum >= 0) turn(vector, scratch, momentum, damping, bytes);
  return dual;
}

export function updateGram(
  gram: usize,
  vectors: usize,
  transposed: usize,
  stride: i32,
  size: i32,
  rank: i32,
  row: i32,
): void {
  const bytes = (<usize>rank) << 2;
  const lineBytes = (<usize>stride) << 2;
  const vector = vectors + <usize>row * bytes;
  const offset = (<usize>row) << 2;
  const line = gram + <usize>row * lineBytes;
  for (let k: usize = 0; k < <usize>rank; k++) {
    store<f32>(transposed + k * lineBytes + offset, load<f32>(vector + (k << 2)));
  }
  combine(line, (<usize>size) << 2, vector, rank, transposed, lineBytes);
  let mirror = gram + offset;
  for (let at = line, end = line + ((<usize>size) << 2); at < end; at += 4) {
    store<f32>(mirror, load<f32>(at));
    mirror += lineBytes;
  }
}

/** The address of the entry of `array` whose index is stored at `at`. */
function entryAt(array: usize, at: usize): usize {
  return array + ((<usize>load<i32>(at)) << 2);
}

function addTo(address: usize, amount: f32): void {
  store<f32>(address, load<f32>(address) + amount);
}

export function pushForces(
  forces: usize,
  incidences: usize,
  multipliers: usize,
  slacks: usize,
  first: i32,
  end: i32,
  order: i32,
  penalty: f32,
): i32 {
  let active = 0;
  const last = incidences + ((<usize>end) << 2);
  for (let at = incidences + ((<usize>first) << 2); at < last; ) {
    const next = at + ((<usize>order) << 2);
    const wanted = load<f32>(entryAt(multipliers, at)) - penalty * load<f32>(entryAt(slacks, at));
    // Arithmetic, not a test: that branch would often be mispredicted.
    const force = (wanted + abs<f32>(wanted)) * 0.5;
    active += <i32>(wanted > 0);
    for (at += 4; at < next; at += 8) {
      addTo(entryAt(forces, at), force);
      addTo(entryAt(forces, at + 4), force);
    }
  }
  return active;
}

export function applyForces(
  weights: usize,
  forces: usize,
  changes: usize,
  gram: usize,
  stride: i32,
  size: i32,
  row: i32,
): void {
  const lineBytes = (<usize>stride) << 2;
  const line = gram + <usize>row * lineBytes;
  for (let at: usize = 0; at < (<usize>size) << 2; at += 16) {
    const force = f32x4.sub(v128.load(forces + at), v128.load(forces + lineBytes + at));
    v128.store(weights + at, f32x4.sub(v128.load(weights + at), force));
    v128.store(forces + at, f32x4.splat(0));
    v128.store(forces + lineBytes + at, f32x4.splat(0));
    v128.store(changes + at, v128.load(line + at));
  }
}

export function noteChanges(changes: usize, gram: usize, stride: i32, size: i32, row: i32): void {
  const lineBytes = (<usize>stride) << 2;
  const line = gram + <usize>row * lineBytes;
  for (let at: usize = 0; at < (<usize>size) << 2; at += 16) {
    const change = f32x4.sub(v128.load(line + at), v128.load(changes + at));
    v128.store(changes + at, change);
    v128.store(changes + lineBytes + at, f32x4.neg(change));
  }
}

export function followChanges(
  changes: usize,
  incidences: usize,
  slacks: usize,
  first: i32,
  end: i32,
  order: i32,
): void {
  const last = incidences + ((<usize>end) << 2);
  for (let at = incidences + ((<usize>first) << 2); at < last; ) {
    const next = at + ((<usize>order) << 2);
    const slack = entryAt(slacks, at);
    let sum = load<f32>(slack);
    for (at += 4; at < next; at += 8) {
      sum += load<f32>(entryAt(changes, at)) + load<f32>(entryAt(changes, at + 4));
    }
    store<f32>(slack, sum);
  }
}

/** Sizes order as their bits do, so a key is the high bits of a size and then its candidate. */
export function addProducts(
  weights: usize,
  candidates: usize,
  line: usize,
  size: i32,
  sign: f32,
): i32 {
  let keys = i32x4.splat(-1);
  for (let at: usize = 0; at < (<usize>size) << 2; at += 16) {
    const sum = addScaled(v128.load(weights + at), f32x4.splat(sign), v128.load(line + at));
    v128.store(weights + at, sum);
    const high = v128.and(sum, i32x4.splat(0x7ffffc00));
    keys = i32x4.max_s(keys, v128.or(high, v128.load(candidates + at)));
  }
  const low = max(i32x4.extract_lane(keys, 0), i32x4.extract_lane(keys, 1));
  const key = max(low, max(i32x4.extract_lane(keys, 2), i32x4.extract_lane(keys, 3)));
  return key < 0 ? -1 : key & 0x3ff;
}
