import type { ProofLog, SatTracer } from '@pincer/core';

/** Learnt clauses that share a hash, which are mostly copies of one. */
interface Bucket {
  readonly ids: number[];
  liveCount: number;
}

/** The same for any order of the literals, and a small integer, which a `Map` finds fastest. */
function hashOf(literals: Int32Array, size: number): number {
  let sum = 0;
  for (let i = 0; i < size; i++) {
    const mixed = Math.imul(literals[i] + 1, 0x9e3779b1);
    sum = (sum + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return sum >> 1;
}

/** Logs the clauses that a SAT solver learns and deletes. */
export class ClauseTracer implements SatTracer {
  /** By hash: the id of the one clause that has it, or else a bucket. */
  private readonly learnt = new Map<number, number | Bucket>();

  constructor(private readonly log: ProofLog) {}

  onLearn(literals: Int32Array, size: number): void {
    const id = this.log.addClause(literals, size);
    const hash = hashOf(literals, size);
    const entry = this.learnt.get(hash);
    if (typeof entry === 'object') {
      entry.ids.push(id);
      entry.liveCount++;
    } else {
      this.learnt.set(hash, entry === undefined ? id : { ids: [entry, id], liveCount: 2 });
    }
  }

  /** A bucket is deleted whole, with its last clause, so a collision of hashes does no harm. */
  onDelete(literals: Int32Array, size: number): void {
    const hash = hashOf(literals, size);
    const entry = this.learnt.get(hash);
    if (entry === undefined || (typeof entry === 'object' && --entry.liveCount > 0)) return;
    this.log.delete(typeof entry === 'object' ? entry.ids : [entry]);
    this.learnt.delete(hash);
  }
}
