import type { Executor, Placement } from '../../contracts/executor.js';
import { type Formula, sizeOf } from '../../formula/formula.js';
import { groupOf, type NamedPlugin, type Plan } from '../../pipeline/plan.js';

/** Each copy needs its own memory, so copies stop when all threads hold this many literals. */
const COPIED_LITERALS = 20_000_000;

/** What one thread runs. */
export interface LanePlan {
  readonly plan: Plan;
  /** `local` stays on this thread; `anywhere` may run here until its own thread is ready. */
  readonly placement: Placement;
  /** A reseeded copy, there to use a spare thread. */
  readonly isSpare: boolean;
}

export function placementOf(plugins: readonly NamedPlugin[], executor: Executor): Placement {
  const placements = plugins.map(({ name, pinned, injects, textOption }) => {
    const staysHere = pinned || injects?.length || (textOption && executor.refusesText);
    return staysHere ? 'local' : executor.place(name);
  });
  if (placements.includes('local')) return 'local';
  return placements.includes('remote') ? 'remote' : 'anywhere';
}

/** What this thread may run of a plan that needs a worker: some branches, or the first steps. */
export function portablePart(plan: Plan, executor: Executor): Plan | undefined {
  if (placementOf(plan.plugins, executor) === 'anywhere') return plan;
  if (plan.kind === 'stage') return undefined;
  if (plan.kind === 'repeat') return portablePart(plan.body, executor);
  const parts: Plan[] = [];
  for (const child of plan.children) {
    const part = portablePart(child, executor);
    if (part) parts.push(part);
    if (part !== child && plan.kind === 'sequence') break;
  }
  return parts.length > 0 ? groupOf(plan.kind, parts) : undefined;
}

function shareOf(plan: Plan): number {
  if (plan.kind === 'stage') return plan.share;
  return plan.kind === 'repeat' ? shareOf(plan.body) : Math.max(...plan.children.map(shareOf));
}

/** Deals branches to the executor's threads, this one included, so that their shares are even. */
export function dealLanes(
  branches: readonly Plan[],
  executor: Executor,
  formula: Formula,
): LanePlan[] {
  const spreads = (plan: Plan): boolean => plan.plugins.some((plugin) => plugin.spreads);
  const place = (plan: Plan): Placement =>
    spreads(plan) ? 'local' : placementOf(plan.plugins, executor);
  const pinned = branches.filter((branch) => place(branch) === 'local');
  const movable = branches.filter((branch) => place(branch) !== 'local');
  const capacity = Math.max(executor.capacity, pinned.length > 0 ? 2 : 1);
  const groups = Array.from({ length: capacity }, (_, lane) => (lane === 0 ? [...pinned] : []));
  const load = (group: readonly Plan[]): number =>
    group.reduce((sum, plan) => sum + shareOf(plan), 0);
  // Branches that spread, and hold most of the shares, get all the threads that the others can leave.
  const isCrowded = 2 * load(branches.filter(spreads)) > load(branches);
  for (const branch of movable) {
    const first = pinned.length > 0 && place(branch) === 'remote' ? 1 : 0;
    const open = groups.slice(first, isCrowded ? first + 1 : undefined);
    open.reduce((a, b) => (load(b) < load(a) ? b : a)).push(branch);
  }
  const plans = groups.filter((group) => group.length).map((group) => groupOf('parallel', group));
  const here = pinned.length > 0 ? plans[0] : plans.find((plan) => place(plan) === 'anywhere');
  const lanes = plans.map(
    (plan): LanePlan => ({
      plan,
      placement: plan === here ? 'local' : place(plan),
      isSpare: false,
    }),
  );
  const copied = branches.some(spreads) ? [] : movable;
  const mostLanes = Math.min(executor.capacity, Math.max(2, COPIED_LITERALS / sizeOf(formula)));
  for (let i = 0; copied.length > 0 && lanes.length < mostLanes; i++) {
    const plan = copied[i % copied.length];
    lanes.push({ plan, placement: place(plan), isSpare: true });
  }
  return lanes;
}
