import type { Branch } from './branching.js';

export interface TreeNode {
  readonly parent: TreeNode | undefined;
  readonly depth: number;
  /** The parent's branch, and which child of it this is. The root has none. */
  readonly branch: Branch | undefined;
  readonly isUp: boolean;
  /** A safe bound on costs·x. */
  readonly bound: number;
  /** The parent's LP objective and basis. */
  readonly objective: number;
  basis: readonly number[] | undefined;
}

/** A heap of the nodes that wait, with the least bound on top. */
export class OpenNodes {
  private readonly heap: TreeNode[] = [];
  /** About how many numbers the nodes hold. */
  weight = 0;

  get bound(): number {
    return this.heap.length > 0 ? this.heap[0].bound : Infinity;
  }

  push(node: TreeNode): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1].bound > node.bound; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = node;
    this.weight += weightOf(node);
  }

  pop(): TreeNode | undefined {
    const { heap } = this;
    const top = heap[0];
    const last = heap.pop();
    if (!last) return undefined;
    this.weight -= weightOf(top);
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].bound < heap[child].bound) child++;
      if (heap[child].bound >= last.bound) break;
      heap[at] = heap[child];
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    return top;
  }
}

function weightOf({ basis }: TreeNode): number {
  return 50 + (basis?.length ?? 0);
}
