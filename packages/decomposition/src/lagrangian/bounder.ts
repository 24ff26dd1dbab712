import {
  type Context,
  definePlugin,
  FREE,
  type NodeBound,
  type Plugin,
  type SearchNode,
  type Services,
  type Task,
  wait,
} from '@pincer/core';
import type { NodeDualResult, SearchState } from './lagrangian-dual.js';
import { DECOMPOSITION_OPTIONS, type DecompositionOptions } from './options.js';

interface Ancestor extends NodeDualResult {
  /** The size of the trail there. */
  readonly size: number;
  readonly freeShared: number;
}

/** A node's completions are among its ancestors', so their bounds hold for it too. */
class LagrangianBound implements NodeBound {
  readonly work = 1;
  private readonly ancestors: Ancestor[] = [];
  private loaded: typeof import('./on-demand.js') | undefined;
  private prepared: { readonly state: SearchState | undefined } | undefined;

  constructor(
    private readonly context: Context,
    private readonly node: SearchNode,
    private readonly options: DecompositionOptions,
    private readonly services: Services,
  ) {}

  bound(cutoff: number): number {
    return Math.max(this.node.cost, Math.min(cutoff, this.ancestors.at(-1)?.bound ?? 0));
  }

  *tighten(cutoff: number): Task<number> {
    const { context, node, options, services } = this;
    this.loaded ??= yield* wait(import('./on-demand.js'));
    const { LagrangianDual, prepareSearch } = this.loaded;
    this.prepared ??= { state: yield* prepareSearch(context, node.formula, options, services) };
    const { state } = this.prepared;
    if (!state) return node.cost;
    const { values, size } = node;
    const { shared } = state.decomposition;
    const freeShared = shared.filter(({ variable }) => values[variable] === FREE).length;
    const parent = this.ancestors.at(-1);
    // Solving every part again is worth it only when fewer shared variables are free.
    if (freeShared !== parent?.freeShared) {
      const dual = new LagrangianDual(state, { values: values.slice(), parent, cutoff });
      const result = yield* dual.solve();
      this.ancestors.push({ ...result, size, freeShared });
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
  options: DECOMPOSITION_OPTIONS,
  spreads: true,
  create: (options, services) => ({
    open: (context, node) => new LagrangianBound(context, node, options, services),
  }),
});
