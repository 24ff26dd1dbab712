import { type Multiple, negate, type ProofLog } from '@pincer/core';

/** The first `size` members of a group share `weight`, and `selector` says that one is true. */
export interface Level {
  readonly size: number;
  readonly selector: number;
  readonly weight: bigint;
}

/** Derives "at most one of these is true" from the conflicts between pairs. */
export class AtMostOneProof {
  /** For each literal, those that unit propagation from it makes false. */
  private readonly excluded = new Map<number, number[]>();

  constructor(private readonly log: ProofLog) {}

  noteExclusion(literal: number, other: number): void {
    const list = this.excluded.get(literal);
    if (list) list.push(other);
    else this.excluded.set(literal, [other]);
  }

  /**
   * For each level, its weight times "Σ ¬members ≥ size − 1 + ¬selector". That is the at-most-one
   * constraint with ¬selector as one more member.
   */
  reformulate(members: readonly number[], levels: readonly Level[]): Multiple[] {
    const { log } = this;
    const parts: Multiple[] = [];
    const definitions: number[] = [];
    let inputs = [members[0]];
    let size = 1;
    let atMostOne: number | undefined;
    for (const level of levels) {
      for (; size < level.size; size++) {
        const earlier = members.slice(0, size);
        this.completeConflicts(members[size], earlier);
        const larger = this.extend(atMostOne, earlier, members[size]);
        if (atMostOne !== undefined && size > 2) log.delete([atMostOne]);
        atMostOne = larger;
        inputs.push(members[size]);
      }
      if (size === 1) continue;
      definitions.unshift(log.define(level.selector, inputs, 1).impliedBy);
      inputs = [level.selector];
      const none = negate(level.selector);
      parts.push([this.extend(atMostOne, members.slice(0, size), none, definitions), level.weight]);
    }
    return parts;
  }

  /** Propagation may have found a conflict in one direction only. A clause gives it both. */
  private completeConflicts(literal: number, others: readonly number[]): void {
    const excluded = new Set(this.excluded.get(literal));
    for (const other of others) {
      if (!excluded.has(other)) this.log.addClause([negate(literal), negate(other)]);
    }
  }

  /**
   * With n members, `atMostOne` is Σ ¬members ≥ n − 1, and the newcomer excludes them all:
   * n·¬newcomer + Σ ¬members ≥ n. Add n − 1 times the first to the second, and divide by n.
   */
  private extend(
    atMostOne: number | undefined,
    members: readonly number[],
    newcomer: number,
    hints?: readonly number[],
  ): number {
    const { log } = this;
    const n = members.length;
    const literals = [newcomer, ...members].map(negate);
    const coefficients = literals.map((_, i) => (i === 0 ? n : 1));
    const exclusion = log.addInequality({ literals, coefficients, degree: n }, hints);
    if (atMostOne === undefined) return exclusion;
    const parts: Multiple[] = [
      [atMostOne, BigInt(n - 1)],
      [exclusion, 1n],
    ];
    const larger = log.combine(parts, n);
    log.delete([exclusion]);
    return larger;
  }
}
