import {
  type Context,
  definePlugin,
  FREE,
  type NodeBound,
  type Plugin,
  type SearchNode,
  type Task,
} from '@pincer/core';
import { type Campaign, climb, type Summit } from './ascent.js';
import { DECOMPOSITION_OPTIONS, prepareCampaign } from './set-up.js';

interface Ancestor extends Summit {
  /** The size of the trail there. */
  readonly size: number;
  readonly freeShared: number;
}

/** A node's completions are among its ancestors', so their bounds hold for it too. */
class LagrangianBound implements NodeBound {
  readonly work = 1;
  private readonly ancestors: Ancestor[] = [];
  private prepared: { readonly campaign: Campaign | undefined } | undefined;

  constructor(
    private readonly node: SearchNode,
    private readonly prepare: () => Task<Campaign | undefined>,
  ) {}

  bound(cutoff: number): number {
    return Math.max(this.node.cost, Math.min(cutoff, this.ancestors.at(-1)?.bound ?? 0));
  }

  *tighten(cutoff: number): Task<number> {
    this.prepared ??= { campaign: yield* this.prepare() };
    const { campaign } = this.prepared;
    if (!campaign) return this.node.cost;
    const { values, size } = this.node;
    const { shared } = campaign.decomposition;
    const freeShared = shared.filter(({ variable }) => values[variable] === FREE).length;
    const from = this.ancestors.at(-1);
    // Solving every part again is worth it only when fewer variables can be in dispute.
    if (freeShared !== from?.freeShared) {
      const summit = yield* climb(campaign, { values: values.slice(), from, cutoff });
      this.ancestors.push({ ...summit, size, freeShared });
    }
    return this.bound(cutoff);
  }

  branch(): number {
    const nearest = this.ancestors.at(-1);
    return nearest?.size === this.node.size ? nearest.literal : -1;
  }

  retract(size: number): void {
    while ((this.ancestors.at(-1)?.size ?? 0) > size) this.ancestors.pop();
  }
}

export const lagrangianBound: Plugin<'bounder'> = definePlugin({
  name: 'lagrangian-bound',
  contract: 'bounder',
  summary: 'Bounds a node by Lagrangian decomposition, and advises branching on shared variables.',
  options: {
    ...DECOMPOSITION_OPTIONS,
    rounds: { type: 'integer', min: 1, default: 50, help: 'The most rounds of prices at a node.' },
  },
  spreads: true,
  create: (options, services) => ({
    open: (context: Context, node: SearchNode) =>
      new LagrangianBound(node, () => prepareCampaign(context, node.formula, options, services)),
  }),
});
