import type { NodeBound, SearchNode } from '../contracts/bounder.js';
import type { Task } from '../tasks/task.js';

/**
 * A bound that takes a task to set up, such as one whose code loads on demand. Only `tighten` can
 * wait for that, and until then the bound is the node's cost.
 */
export function boundOnDemand(node: SearchNode, open: () => Task<NodeBound>): NodeBound {
  let opened: NodeBound | undefined;
  return {
    get work() {
      return opened ? opened.work : 0;
    },
    bound: (cutoff) => opened?.bound(cutoff) ?? node.cost,
    *tighten(cutoff) {
      if (opened) return opened.tighten ? yield* opened.tighten(cutoff) : node.cost;
      opened = yield* open();
      const cheap = opened.bound(cutoff);
      return opened.tighten && cheap < cutoff ? yield* opened.tighten(cutoff) : cheap;
    },
    branch: () => opened?.branch?.() ?? -1,
    forced: () => opened?.forced?.() ?? -1,
    retract: (size) => opened?.retract?.(size),
    close: () => opened?.close?.(),
  };
}
