import type { ProofLog, SatTracer } from '@pincer/core';
import { type SatBackend, SatSolver } from '@pincer/sat';

/** The learnt clauses with one hash: nearly always one clause, or copies of it. */
interface Bucket {
  readonly ids: number[];
  liveCount: number;
}

function scramble(literal: number, multiplier: number): number {
  const mixed = Math.imul(literal + 1, multiplier);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return again ^ (again >>> 13);
}

/** The same for any order of the literals. */
function hashOf(literals: Int32Array, size: number): number {
  let low = 0;
  let high = 0;
  for (let i = 0; i < size; i++) {
    low = (low + scramble(literals[i], 0x9e3779b1)) | 0;
    high = (high + scramble(literals[i], 0xc2b2ae35)) | 0;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** Logs the clauses that a SAT solver learns and deletes. */
export class ClauseTracer implements SatTracer {
  private solver: SatSolver | undefined;
  private readonly buckets = new Map<number, Bucket>();
  private readonly loggedUnits = new Set<number>();

  constructor(private readonly log: ProofLog) {}

  /** The built-in solver may delete the reason of a fixed literal, so it is asked for those. */
  follow(solver: SatBackend): void {
    if (solver instanceof SatSolver) this.solver = solver;
  }

  onLearn(literals: Int32Array, size: number): void {
    const id = this.log.addClause(literals, size);
    const hash = hashOf(literals, size);
    const bucket = this.buckets.get(hash);
    if (bucket) {
      bucket.ids.push(id);
      bucket.liveCount++;
    } else {
      this.buckets.set(hash, { ids: [id], liveCount: 1 });
    }
  }

  /** A bucket is deleted whole, with its last clause, so a collision of hashes does no harm. */
  onDelete(literals: Int32Array, size: number): void {
    const hash = hashOf(literals, size);
    const bucket = this.buckets.get(hash);
    if (!bucket || --bucket.liveCount > 0) return;
    // VeriPB forgets a unit along with its reason, and the solver does not.
    for (let i = 0; i < size; i++) {
      if (!this.solver?.isFixed(literals[i]) || this.loggedUnits.has(literals[i])) continue;
      this.loggedUnits.add(literals[i]);
      this.log.addClause([literals[i]]);
    }
    this.log.delete(bucket.ids);
    this.buckets.delete(hash);
  }
}
