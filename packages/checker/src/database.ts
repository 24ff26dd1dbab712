import { Clauses } from './clauses.js';
import { type Constraint, clauseOf, isClause, negation } from './constraint.js';
import { reject } from './errors.js';
import { NEGATED_GOAL, NO_CONFLICT, Trail } from './trail.js';
import type { Variables } from './variables.js';

/**
 * The constraints, by id, and reverse unit propagation on them. A literal that they force with
 * nothing assumed stays on the trail for good: it holds even when its reason is deleted.
 */
export class Database {
  lastId = 0;
  readonly trail: Trail = new Trail();
  /** The constraint that was false with nothing assumed, once there is one. */
  rootConflict: number = NO_CONFLICT;
  private readonly clauses = new Clauses(this.trail);
  private readonly others = new Map<number, Constraint>();
  /** Steps with hints start from no assignment at all. */
  private readonly hintedTrail = new Trail();

  constructor(private readonly variables: Variables) {}

  has(id: number): boolean {
    return this.clauses.has(id) || this.others.has(id);
  }

  /** Nothing may write to the result. */
  get(id: number): Constraint {
    if (this.clauses.has(id)) return clauseOf(this.clauses.literalsOf(id));
    return this.others.get(id) ?? reject(`there is no constraint ${id}`);
  }

  add(constraint: Constraint): void {
    const { trail } = this;
    const id = ++this.lastId;
    this.reserve();
    const isWatched = constraint.literals.length > 1 && isClause(constraint);
    if (isWatched) this.clauses.add(id, constraint.literals);
    else this.others.set(id, constraint);
    if (this.rootConflict !== NO_CONFLICT) return;
    const before = trail.size;
    this.rootConflict = trail.propagate(constraint, id) ? this.clauses.propagate(before) : id;
  }

  delete(id: number): void {
    if (this.clauses.has(id)) this.clauses.delete(id);
    else if (!this.others.delete(id)) reject(`there is no constraint ${id}`);
  }

  /**
   * Whether assuming the goal false leads to a conflict. `onConflict` sees the false constraint
   * while the trail still stands, and the size that the trail had before.
   */
  follows(goal: Constraint, onConflict?: (conflict: number, rootSize: number) => void): boolean {
    const rootSize = this.trail.size;
    this.reserve();
    const isRefuted = this.rootConflict !== NO_CONFLICT;
    const conflict = isRefuted ? this.rootConflict : this.findConflict(negation(goal));
    if (conflict !== NO_CONFLICT) onConflict?.(conflict, rootSize);
    this.trail.backtrack(rootSize);
    return conflict !== NO_CONFLICT;
  }

  /** The same, with one pass over the hinted constraints alone. Returns where the conflict is, or −1. */
  findHintedConflict(goal: Constraint, hints: readonly number[]): number {
    const { hintedTrail } = this;
    const negated = negation(goal);
    const constraints = hints.map((id) => (id === NEGATED_GOAL ? negated : this.get(id)));
    hintedTrail.reserve(this.variables.count);
    hintedTrail.backtrack(0);
    return constraints.findIndex((constraint, i) => !hintedTrail.propagate(constraint, hints[i]));
  }

  /** Clauses go first. The other constraints have no watches, so they are the last resort. */
  private findConflict(negated: Constraint): number {
    const { trail } = this;
    for (let next = trail.size; ; next = trail.size) {
      if (!trail.propagate(negated, NEGATED_GOAL)) return NEGATED_GOAL;
      if (trail.size === next) {
        for (const [id, other] of this.others) if (!trail.propagate(other, id)) return id;
        if (trail.size === next) return NO_CONFLICT;
      }
      const conflict = this.clauses.propagate(next);
      if (conflict !== NO_CONFLICT) return conflict;
    }
  }

  private reserve(): void {
    this.trail.reserve(this.variables.count);
    this.clauses.reserve(this.variables.count);
  }
}
