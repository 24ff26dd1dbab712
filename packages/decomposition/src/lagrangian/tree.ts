import { FREE, negate, satisfyingValue, type Task, variableOf } from '@pincer/core';
import { type Campaign, climb, cutoffOf, type Summit } from './ascent.js';

/** A node that stays open is proven only at every so many levels, to keep the bound rising. */
const PROVING_INTERVAL = 3;

interface OpenNode {
  /** The literals that are true at the node. */
  readonly decisions: readonly number[];
  readonly parent?: Summit;
}

export interface TreeSettings {
  readonly nodes: number;
  /** Told a bound on the whole formula, which is `Infinity` when it has no solution. */
  report(bound: number, nodes: number): void;
}

/**
 * Branches on shared variables, lowest bound first. With all of them fixed the parts are
 * independent, so the bound there is exact. The leaves and the open nodes together cover every
 * assignment, so the least of their bounds holds for the whole formula.
 */
export function* searchTree(campaign: Campaign, { nodes: mostNodes, report }: TreeSettings): Task {
  const { variableCount } = campaign.decomposition.formula;
  const boundOf = (node?: OpenNode): number => (node ? (node.parent?.bound ?? 0) : Infinity);
  /** In falling order of their bounds. */
  const open: OpenNode[] = [{ decisions: [] }];
  let leastLeaf = Infinity;
  for (let nodes = 1; nodes <= mostNodes && boundOf(open.at(-1)) < cutoffOf(campaign); nodes++) {
    const { decisions, parent } = open.pop() as OpenNode;
    const values = new Int8Array(variableCount).fill(FREE);
    for (const literal of decisions) values[variableOf(literal)] = satisfyingValue(literal);
    const summit = yield* climb(campaign, {
      values,
      from: parent,
      mayDefer: decisions.length % PROVING_INTERVAL !== 0,
      onBound: (bound) => report(Math.min(bound, leastLeaf, boundOf(open.at(-1))), nodes),
    });
    const { bound, literal, isTooHard } = summit;
    if (bound >= cutoffOf(campaign) || literal < 0 || isTooHard)
      leastLeaf = Math.min(leastLeaf, bound);
    else {
      const place = open.findLastIndex((node) => boundOf(node) >= bound) + 1;
      const children = [negate(literal), literal].map((decision) => ({
        decisions: [...decisions, decision],
        parent: summit,
      }));
      open.splice(place, 0, ...children);
    }
    // Once a leaf has the least bound, no more branching can raise it.
    if (leastLeaf < Math.min(cutoffOf(campaign), boundOf(open.at(-1)))) return;
    yield variableCount + open.length;
  }
}
