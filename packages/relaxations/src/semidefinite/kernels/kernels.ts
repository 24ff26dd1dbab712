/** A rank, and the stride of a dense matrix, is a multiple of this. */
export const BLOCK = 16;
/** How many vectors `multiply` takes at once, interleaved. */
export const LANES = 4;
/** In place of a momentum: leave the vector where it is, and only find its dual value. */
export const MEASURE = -1;

export function wholeBlocks(count: number): number {
  return BLOCK * Math.ceil(count / BLOCK);
}

export interface SparseRows<Entries> {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Entries;
}

interface VectorState {
  readonly size: number;
  readonly rank: number;
  readonly vectors: Float32Array;
  /** Room for two vectors. */
  readonly scratch: Float32Array;
}

/** Rows laid out as in a `CostMatrix`, with a vector for each. */
export interface SparseState extends VectorState, SparseRows<Float32Array> {
  readonly duals: Float32Array;
}

export interface DenseState extends VectorState {
  readonly stride: number;
  /** One row of the matrix. */
  readonly weights: Float32Array;
  /** The product of each pair of vectors, and the vectors by coordinate, in rows of `stride`. */
  readonly gram: Float32Array;
  readonly transposed: Float32Array;
  /** By slot: row j has the slot j, and its negation the slot `stride` + j. */
  readonly forces: Float32Array;
  readonly changes: Float32Array;
  /** For each row that `addProducts` may pick its own number, below 1,024, and otherwise −1. */
  readonly candidates: Int32Array;
}

/** Inequalities of `order` literals each, listed by row. */
export interface PenaltyState {
  readonly order: number;
  /** From starts[r] up, for each inequality of row r: its index, and its other literals' slots. */
  readonly starts: Int32Array;
  readonly incidences: Int32Array;
  readonly multipliers: Float32Array;
  readonly slacks: Float32Array;
}

export interface LanczosState {
  /** One number for each row, shared by the lanes. */
  readonly diagonal: Float64Array;
  readonly product: Float64Array;
  /** The last α of each lane, and then the last β of each. */
  readonly coefficients: Float64Array;
}

/**
 * The numeric inner loops. A row's pull g is the sum of the vectors that it names, each times its
 * entry, and its dual value is v·g. To turn v is to point it along (damping − momentum·‖g‖)·v − g.
 */
export interface Kernels {
  /** Turns or measures each vector in a range. A row from `size` up is set to its pull. */
  sweep(state: SparseState, from: number, to: number, momentum: number): void;
  /** Sets a range of `output` to those rows times `input`, in each lane. */
  multiply(
    rows: SparseRows<Float64Array>,
    input: Float64Array,
    output: Float64Array,
    from: number,
    to: number,
  ): void;
  /**
   * One Lanczos step in each lane: β·next = product − (diagonal + α)·current − lastβ·previous,
   * written over `previous`. β is at least 10⁻¹⁰⁰, so a run that has used up its space stays finite.
   */
  advance(state: LanczosState, current: Float64Array, previous: Float64Array): void;
  /** Copies one row of a dense matrix into `weights`. */
  loadRow(state: DenseState, matrix: Float64Array, row: number): void;
  /** Turns or measures one vector under `weights`, and returns its dual value before the turn. */
  turnDense(state: DenseState, row: number, momentum: number, damping: number): number;
  /** Brings `gram` and `transposed` up to date with one vector. */
  updateGram(state: DenseState, row: number): void;
  /**
   * Adds the force of each inequality of a row, multiplier − penalty·slack if that is positive, to
   * `forces` at its other literals. Returns how many have a force.
   */
  pushForces(state: DenseState, family: PenaltyState, row: number, penalty: number): number;
  /** Takes `forces` off `weights`, and clears them. Copies the row of `gram` into `changes`. */
  applyForces(state: DenseState, row: number): void;
  /** Turns that copy into how the row's product with each literal has changed since. */
  noteChanges(state: DenseState, row: number): void;
  /** Adds those changes to the slacks of the row's inequalities. */
  followChanges(state: DenseState, family: PenaltyState, row: number): void;
  /** Adds a row of `gram` times `sign` to `weights`. Returns a candidate of about the largest size. */
  addProducts(state: DenseState, row: number, sign: number): number;
}
