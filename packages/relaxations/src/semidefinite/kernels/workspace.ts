import { BINARY } from './binary.js';
import type { Kernels } from './kernels.js';
import { plainKernels } from './plain.js';

const PAGE_BYTES = 65_536;
const ALIGNMENT = 64;
/** Addresses cross into WebAssembly as 32-bit integers. */
const MOST_SIMD_BYTES = 2 ** 31;

type ArrayType = Int32ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor;

type Layout = Record<string, readonly [type: ArrayType, length: number]>;

/** Zeroed arrays, and kernels that work on those arrays alone. */
export interface Workspace<Arrays extends Layout> {
  readonly kernels: Kernels;
  readonly isSimd: boolean;
  readonly arrays: { readonly [Name in keyof Arrays]: Arrays[Name][0]['prototype'] };
}

type Exports = Record<keyof Kernels, (...addressesAndNumbers: number[]) => number>;

let compiled: WebAssembly.Module | undefined;

function bindKernels(wasm: Exports): Kernels {
  return {
    sweep: (state, from, to, momentum) =>
      wasm.sweep(
        state.starts.byteOffset,
        state.columns.byteOffset,
        state.entries.byteOffset,
        state.vectors.byteOffset,
        state.duals.byteOffset,
        state.scratch.byteOffset,
        state.size,
        state.rank,
        from,
        to,
        momentum,
      ),
    multiply: ({ starts, columns, entries }, input, output, from, to) =>
      wasm.multiply(
        starts.byteOffset,
        columns.byteOffset,
        entries.byteOffset,
        input.byteOffset,
        output.byteOffset,
        from,
        to,
      ),
    advance: ({ diagonal, product, coefficients }, current, previous) =>
      wasm.advance(
        diagonal.byteOffset,
        product.byteOffset,
        current.byteOffset,
        previous.byteOffset,
        coefficients.byteOffset,
        diagonal.length,
      ),
    loadRow: ({ weights, size, stride }, matrix, row) =>
      wasm.loadRow(weights.byteOffset, matrix.byteOffset, row * stride, size),
    turnDense: ({ weights, vectors, scratch, size, rank }, row, momentum, damping) =>
      wasm.turnDense(
        weights.byteOffset,
        vectors.byteOffset,
        scratch.byteOffset,
        size,
        rank,
        row,
        momentum,
        damping,
      ),
    updateGram: ({ gram, vectors, transposed, stride, size, rank }, row) =>
      wasm.updateGram(
        gram.byteOffset,
        vectors.byteOffset,
        transposed.byteOffset,
        stride,
        size,
        rank,
        row,
      ),
    pushForces: ({ forces }, { order, starts, incidences, multipliers, slacks }, row, penalty) =>
      wasm.pushForces(
        forces.byteOffset,
        incidences.byteOffset,
        multipliers.byteOffset,
        slacks.byteOffset,
        starts[row],
        starts[row + 1],
        order,
        penalty,
      ),
    applyForces: ({ weights, forces, changes, gram, size, stride }, row) =>
      wasm.applyForces(
        weights.byteOffset,
        forces.byteOffset,
        changes.byteOffset,
        gram.byteOffset,
        stride,
        size,
        row,
      ),
    noteChanges: ({ changes, gram, size, stride }, row) =>
      wasm.noteChanges(changes.byteOffset, gram.byteOffset, stride, size, row),
    followChanges: ({ changes }, { order, starts, incidences, slacks }, row) =>
      wasm.followChanges(
        changes.byteOffset,
        incidences.byteOffset,
        slacks.byteOffset,
        starts[row],
        starts[row + 1],
        order,
      ),
    addProducts: ({ weights, candidates, gram, size, stride }, row, sign) =>
      wasm.addProducts(
        weights.byteOffset,
        candidates.byteOffset,
        gram.byteOffset + 4 * row * stride,
        size,
        sign,
      ),
  };
}

function startSimd(bytes: number): { kernels: Kernels; buffer: ArrayBuffer } | undefined {
  if (bytes > MOST_SIMD_BYTES) return undefined;
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BINARY), (c) => c.charCodeAt(0)));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { kernels: bindKernels(exports as Exports), buffer: memory.buffer };
  } catch {
    // No WebAssembly, no SIMD, or a content security policy. The metric `simd` tells the user.
    return undefined;
  }
}

export function createWorkspace<const Arrays extends Layout>(
  layout: Arrays,
  wantsSimd: boolean,
): Workspace<Arrays> {
  let bytes = 0;
  const places = Object.entries(layout).map(([name, [type, length]]) => {
    const offset = bytes;
    bytes += ALIGNMENT * Math.ceil((length * type.BYTES_PER_ELEMENT) / ALIGNMENT);
    return { name, type, length, offset };
  });
  const simd = wantsSimd ? startSimd(bytes) : undefined;
  const arrays = places.map(({ name, type, length, offset }) => [
    name,
    simd ? new type(simd.buffer, offset, length) : new type(length),
  ]);
  return {
    kernels: simd?.kernels ?? plainKernels,
    isSimd: simd !== undefined,
    arrays: Object.fromEntries(arrays),
  };
}
