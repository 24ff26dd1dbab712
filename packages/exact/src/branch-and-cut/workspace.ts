import type { Context, Meter, Task } from '@pincer/core';
import { type Columns, columnsOf } from './columns.js';
import { Domain } from './domain.js';
import { NodeLp } from './node-lp.js';
import { PrimalBound } from './primal-bound.js';
import type { Program } from './program.js';
import { LazyRows, type Separator } from './separator.js';

/** What all the searches of one stage share: restarts and neighbourhoods too. */
export interface Shared {
  readonly context: Context;
  readonly meter: Meter;
  readonly separators: readonly Separator[];
  readonly counts: Record<'nodes' | 'pivots' | 'cuts' | 'restarts' | 'neighbourhoods', number>;
}

/** One program, with all that its tree, cuts and heuristics work on. */
export interface Workspace extends Shared {
  readonly program: Program;
  readonly columns: Columns;
  readonly domain: Domain;
  readonly incumbent: PrimalBound;
  readonly lp: NodeLp;
}

export function* openWorkspace(shared: Shared, program: Program): Task<Workspace> {
  const { context, meter, separators, counts } = shared;
  const columns = yield* columnsOf(program, meter);
  const domain = new Domain(program, columns, meter);
  if (meter.add(2000)) yield meter.take();
  const incumbent = new PrimalBound(context, program, meter);
  const lazyRows = separators.length > 0 ? new LazyRows(separators, program, meter) : undefined;
  const lp = new NodeLp(program, domain, incumbent, lazyRows, meter);
  return { context, meter, separators, counts, program, columns, domain, incumbent, lp };
}
