import { type LinearProgram, type LinearRows, type Task, wait } from '@pincer/core';
import type { Highs, Model, SparseMatrixInput } from 'highs';

/** HiGHS refuses a matrix with an entry of 10^15 by default, and a row's may reach 2^53. */
const REFUSED_COEFFICIENT = 2 ** 54;

let loading: Promise<Highs> | undefined;

async function load(): Promise<Highs> {
  try {
    const loader = await import('#highs');
    return await loader.default();
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** Compiles HiGHS on first use, once for each thread. */
export function loadHighs(): Task<Highs> {
  loading ??= load();
  return wait(loading);
}

export function matrixOf(rows: LinearRows, columnCount: number): SparseMatrixInput {
  const numRows = rows.lower.length;
  const entries = rows.starts[numRows];
  return {
    format: 'csr',
    numRows,
    numCols: columnCount,
    starts: rows.starts.subarray(0, numRows + 1),
    indices: rows.columns.subarray(0, entries),
    values: rows.values.subarray(0, entries),
  };
}

/** A silent model. It lives in WebAssembly memory, so the caller must dispose of it. */
export function createModel(highs: Highs, program: LinearProgram, integrality?: Int32Array): Model {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, large_matrix_value: REFUSED_COEFFICIENT });
    model.passModel({
      numCols: program.costs.length,
      numRows: program.rows.lower.length,
      colCost: program.costs,
      colLower: program.lower,
      colUpper: program.upper,
      rowLower: program.rows.lower,
      rowUpper: program.rows.upper,
      matrix: matrixOf(program.rows, program.costs.length),
      integrality,
    });
    return model;
  } catch (error) {
    model.dispose();
    throw error;
  }
}
