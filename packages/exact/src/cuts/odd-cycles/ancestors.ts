import type { Subproblem } from './subproblem.js';

/** Past this many numbers in all, a new node takes the place of its parent. */
const MOST_ROOM = 2 ** 24;

/** A subproblem that holds every completion of the first `depth` literals below `cutoff`. */
export interface Ancestor {
  readonly depth: number;
  readonly cutoff: number;
  readonly subproblem: Subproblem;
}

/** Some of the open nodes on the path from the root, the nearest last. */
export class Ancestors {
  private readonly stack: Ancestor[] = [];

  add(ancestor: Ancestor): void {
    const room = this.stack.reduce((sum, { subproblem }) => sum + subproblem.room, 0);
    if (room > MOST_ROOM && this.stack.length > 1) this.stack.pop();
    this.dropWhile(({ depth }) => depth >= ancestor.depth);
    this.stack.push(ancestor);
  }

  retract(size: number): void {
    this.dropWhile(({ depth }) => depth > size);
  }

  nearest(cutoff: number): Ancestor | undefined {
    this.dropWhile((ancestor) => ancestor.cutoff < cutoff);
    return this.stack.at(-1);
  }

  private dropWhile(isStale: (ancestor: Ancestor) => boolean): void {
    const { stack } = this;
    while (stack.length > 0 && isStale(stack[stack.length - 1])) stack.pop();
  }
}
