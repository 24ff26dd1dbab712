import { PincerError } from '@pincer/core';
import { BINARY, instantiateTranslation } from './kernel.generated.js';

const PAGE_BYTES = 65_536;
/** What 32-bit addresses reach. In the translation they are signed, which halves it. */
export const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

/** The solver's inner loops, which ../../assembly defines and describes. A flag is 0 or 1. */
export interface Kernel {
  addVariables(count: number): void;
  addClause(draftSize: number): void;
  addClauses(at: number, count: number): number;
  attach(draftSize: number, info: number): number;
  packWatches(literalCount: number, copyAt: number): void;
  propagate(steps: number): number;
  decide(literal: number): void;
  backtrack(level: number, savesPhases: number): void;
  nextAssumption(): number;
  assume(steps: number, work: number): number;
  propose(): number;
  descend(steps: number, work: number, fullSize: number, mostCalmDecisions: number): number;
  restart(): void;
  resolve(conflict: number): void;
  finishAnalysis(): void;
  backjump(chronoLimit: number): void;
  markSeen(literal: number): void;
  analyzeFinal(): number;
  prioritize(variable: number): void;
  release(variable: number): void;
  setStable(isStable: number): void;
  isLocked(clause: number): number;
  collectGarbage(): void;
}

/** What the kernel calls in turn. */
export type Host = {
  explain(variable: number): number;
  willBacktrack(trailSize: number): void;
};

export interface Instance {
  readonly kernel: Kernel;
  readonly buffer: ArrayBuffer;
}

let compiled: WebAssembly.Module | undefined;

/** A kernel with zeroed memory of its own. */
export function instantiate(bytes: number, host: Host): Instance {
  if (bytes > MOST_BYTES) throw new PincerError('input', 'A SAT solver can hold at most 4 GB.');
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BINARY), (c) => c.charCodeAt(0)));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory }, host });
    return { kernel: exports as unknown as Kernel, buffer: memory.buffer };
  } catch {
    // No WebAssembly, a content security policy, or no address space for its guard pages.
    if (bytes > MOST_BYTES / 2) {
      throw new PincerError('input', 'Without WebAssembly, a SAT solver can hold at most 2 GB.');
    }
    const buffer = new ArrayBuffer(bytes);
    const kernel = instantiateTranslation({ env: { memory: { buffer } }, host }) as Kernel;
    return { kernel, buffer };
  }
}
