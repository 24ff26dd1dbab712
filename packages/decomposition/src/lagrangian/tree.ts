import { FREE, negate, satisfyingValue, type Task, variableOf } from '@pincer/core';
import {
  cutoffOf,
  LagrangianDual,
  type NodeDualResult,
  type SearchState,
} from './lagrangian-dual.js';

/** A node that stays open is proven only at every so many levels, to keep the bound rising. */
const PROVING_INTERVAL = 3;

interface OpenNode {
  /** The literals that are true at the node. */
  readonly decisions: readonly number[];
  readonly parent?: NodeDualResult;
}

/**
 * Branches on shared variables, lowest bound first. With all of them fixed the parts are
 * independent, so the bound there is exact. The leaves and the open nodes together cover every
 * assignment, so the least of their bounds holds for the whole formula, and goes to `report`.
 */
export function* searchTree(
  state: SearchState,
  mostNodes: number,
  report: (bound: number, nodes: number) => void,
): Task {
  const { variableCount } = state.decomposition.formula;
  const boundOf = (node?: OpenNode): number => (node ? (node.parent?.bound ?? 0) : Infinity);
  /** In falling order of their bounds. */
  const open: OpenNode[] = [{ decisions: [] }];
  let leastLeaf = Infinity;
  for (let nodes = 1; nodes <= mostNodes && boundOf(open.at(-1)) < cutoffOf(state); nodes++) {
    const { decisions, parent } = open.pop() as OpenNode;
    const values = new Int8Array(variableCount).fill(FREE);
    for (const literal of decisions) values[variableOf(literal)] = satisfyingValue(literal);
    const result = yield* new LagrangianDual(state, {
      values,
      parent,
      mayDeferProof: decisions.length % PROVING_INTERVAL !== 0,
      onBound: (bound) => report(Math.min(bound, leastLeaf, boundOf(open.at(-1))), nodes),
    }).solve();
    const { bound, literal, isUnfinished } = result;
    if (bound >= cutoffOf(state) || literal < 0 || isUnfinished)
      leastLeaf = Math.min(leastLeaf, bound);
    else {
      const place = open.findLastIndex((node) => boundOf(node) >= bound) + 1;
      const children = [negate(literal), literal].map((decision) => ({
        decisions: [...decisions, decision],
        parent: result,
      }));
      open.splice(place, 0, ...children);
    }
    report(Math.min(leastLeaf, boundOf(open.at(-1))), nodes);
    // Once a leaf has the least bound, no more branching can raise it.
    if (leastLeaf < Math.min(cutoffOf(state), boundOf(open.at(-1)))) return;
    yield variableCount + open.length;
  }
}
