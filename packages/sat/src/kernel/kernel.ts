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
  host?: Host;
}

/** Fresh memory costs more than a small formula's solving, so a few small instances are kept. */
const MOST_SPARES = 4;
export const SPARE_BYTES = 2 ** 23;
/** The smallest first. */
const spares: Instance[] = [];

/** Keeps an instance for the next solver. Its owner must never touch it again. */
export function release(instance: Instance): void {
  instance.host = undefined;
  spares.push(instance);
  spares.sort((one, other) => one.buffer.byteLength - other.buffer.byteLength);
  if (spares.length > MOST_SPARES) spares.shift();
}

/** A kernel with this much zeroed memory of its own. */
export function acquire(bytes: number, host: Host): Instance {
  const place = spares.findIndex(({ buffer }) => buffer.byteLength >= bytes);
  const instance: Instance =
    place >= 0
      ? spares.splice(place, 1)[0]
      : instantiate(bytes, {
          explain: (variable) => (instance.host as Host).explain(variable),
          willBacktrack: (trailSize) => instance.host?.willBacktrack(trailSize),
        });
  if (place >= 0) new Uint8Array(instance.buffer).fill(0, 0, bytes);
  instance.host = host;
  return instance;
}

let compiled: WebAssembly.Module | undefined;

function instantiate(bytes: number, host: Host): Instance {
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
