import { type Task, withRoom } from '@pincer/core';
import type { Workspace } from './workspace.js';

/** Bounds are raised by this part of their terms, which is far more than rounding can lose. */
const SLACK = 2 ** -46;
const MOST_STATES = 2 ** 20;
const MOST_WORK = 150_000_000;
const NONE = -1;

/** Taking it moves `column` by `step` from its lightest value. */
interface Item {
  readonly column: number;
  readonly step: number;
  readonly weight: number;
  readonly profit: number;
}

interface Knapsack {
  /** By falling profit for each unit of weight. */
  readonly items: Item[];
  readonly capacity: number;
  /** The point at which no item is taken. */
  readonly empty: Float64Array;
}

/** A program of one inequality. A wide column becomes items of 1, 2, 4, … units. */
function knapsackOf({ program, context }: Workspace): Knapsack | undefined {
  const { rows, costs, ranges } = program;
  if (rows.count !== 1 || context.formula.structure?.globals.length) return undefined;
  if (rows.lower[0] > -Infinity && rows.upper[0] < Infinity) return undefined;
  const reach = costs.reduce((sum, cost, column) => sum + Math.abs(cost) * ranges[column], 0);
  if (reach > 2 ** 52) return undefined;
  const sign = rows.upper[0] < Infinity ? 1 : -1;
  let capacity = sign > 0 ? rows.upper[0] : -rows.lower[0];
  const empty = costs.map((cost, column) => (cost < 0 ? ranges[column] : 0));
  const items: Item[] = [];
  for (let i = 0; i < rows.entryCount; i++) {
    const column = rows.columns[i];
    const way = Math.sign(sign * rows.values[i]);
    const weight = Math.abs(rows.values[i]);
    const profit = -way * costs[column];
    empty[column] = way > 0 ? 0 : ranges[column];
    capacity += weight * empty[column];
    for (let left = ranges[column], size = 1; left > 0 && profit > 0; left -= size, size *= 2) {
      size = Math.min(size, left);
      items.push({ column, step: way * size, weight: weight * size, profit: profit * size });
    }
  }
  items.sort((left, right) => right.profit / right.weight - left.profit / left.weight);
  return { items, capacity, empty };
}

/** Undominated packings by rising weight. Each has a chain of the items that it toggled. */
class States {
  weights: Float64Array = new Float64Array(1);
  profits: Float64Array = new Float64Array(1);
  chains: Int32Array = Int32Array.of(NONE);
  count = 1;

  reserve(count: number): void {
    this.weights = withRoom(this.weights, count);
    this.profits = withRoom(this.profits, count);
    this.chains = withRoom(this.chains, count);
  }
}

/**
 * Pisinger's expanding core ("A Minimal Algorithm for the 0-1 Knapsack Problem"). From the greedy
 * packing, it toggles items ever further from the first that did not fit, by dynamic programming.
 */
class ExpandingCore {
  private states = new States();
  private spare = new States();
  private linkItems: Int32Array = new Int32Array(0);
  private linkParents: Int32Array = new Int32Array(0);
  private linkCount = 0;
  private linkRoom = 2 ** 18;
  private readonly split: number;
  private best = NONE;
  /** The profit that a packing needs, to be of any use. */
  private goal = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly knapsack: Knapsack,
  ) {
    const { items, capacity } = knapsack;
    const { weights, profits } = this.states;
    let split = 0;
    for (; split < items.length && weights[0] + items[split].weight <= capacity; split++) {
      weights[0] += items[split].weight;
      profits[0] += items[split].profit;
    }
    this.split = split;
  }

  *solve(lastWork: number): Task<boolean> {
    const { items, capacity, empty } = this.knapsack;
    const { meter, incumbent, program } = this.workspace;
    const { split } = this;
    const emptyCost = empty.reduce((sum, value, column) => sum + value * program.costs[column], 0);
    const rate = (i: number): number => (i < items.length ? items[i].profit / items[i].weight : 0);
    const breakRate = rate(split);
    const greedy = this.states.profits[0];
    const relaxed = greedy + (capacity - this.states.weights[0]) * breakRate;
    this.offer();
    let offeredAt = meter.total;
    for (let low = split, high = split; low > 0 || high < items.length; ) {
      this.goal = Math.max(this.goal, emptyCost - incumbent.limit);
      const isAdded = high < items.length && (low === 0 || high - split <= split - low);
      const item = isAdded ? high++ : --low;
      const { weight, profit } = items[item];
      // Dembo and Hammer's bound: toggling the item loses at least its reduced cost.
      const loss = Math.abs(profit - weight * breakRate);
      if (relaxed - loss + SLACK * (relaxed + profit + loss) < this.goal) continue;
      this.toggle(item, rate(high), low > 0 ? rate(low - 1) : Infinity);
      const { count } = this.states;
      if (count === 0) break;
      const isOver = count > MOST_STATES || meter.total > lastWork;
      if (this.best !== NONE && (isOver || meter.total - offeredAt > 50 * items.length)) {
        this.offer();
        offeredAt = meter.total;
      }
      if (isOver) return false;
      if (this.linkCount > this.linkRoom) this.collectLinks();
      if (meter.add(10 + 2 * count)) yield meter.take();
    }
    if (this.best !== NONE) this.offer();
    return true;
  }

  /** Later items gain at most `gainRate` for each unit of weight, or lose at least `lossRate`. */
  private toggle(item: number, gainRate: number, lossRate: number): void {
    const { items, capacity } = this.knapsack;
    const { weights, profits, chains, count } = this.states;
    const next = this.spare;
    const sign = item < this.split ? -1 : 1;
    const addedWeight = sign * items[item].weight;
    const addedProfit = sign * items[item].profit;
    next.reserve(2 * count);
    this.linkItems = withRoom(this.linkItems, this.linkCount + count);
    this.linkParents = withRoom(this.linkParents, this.linkCount + count);
    let kept = 0;
    let richest = -Infinity;
    for (let same = 0, toggled = 0; same < count || toggled < count; ) {
      const isToggled =
        same === count || (toggled < count && weights[toggled] + addedWeight < weights[same]);
      const from = isToggled ? toggled++ : same++;
      const profit = isToggled ? profits[from] + addedProfit : profits[from];
      if (profit <= richest) continue;
      richest = profit;
      const weight = isToggled ? weights[from] + addedWeight : weights[from];
      const rest = (capacity - weight) * (weight <= capacity ? gainRate : lossRate);
      if (!(profit + rest + SLACK * (profit + Math.abs(rest)) >= this.goal)) continue;
      let chain = chains[from];
      if (isToggled) {
        this.linkItems[this.linkCount] = item;
        this.linkParents[this.linkCount] = chain;
        chain = this.linkCount++;
      }
      if (weight <= capacity && profit >= this.goal) {
        this.goal = profit + 1;
        this.best = chain;
      }
      next.weights[kept] = weight;
      next.profits[kept] = profit;
      next.chains[kept++] = chain;
    }
    next.count = kept;
    this.spare = this.states;
    this.states = next;
  }

  private offer(): void {
    const { items, empty } = this.knapsack;
    const point = empty.slice();
    for (let i = 0; i < this.split; i++) point[items[i].column] += items[i].step;
    for (let link = this.best; link !== NONE; link = this.linkParents[link]) {
      const item = this.linkItems[link];
      point[items[item].column] += item < this.split ? -items[item].step : items[item].step;
    }
    this.best = NONE;
    this.workspace.incumbent.offer(point);
  }

  /** Drops the links that no state reaches. A link always comes after its parent. */
  private collectLinks(): void {
    const { linkItems, linkParents, linkCount } = this;
    const { chains, count } = this.states;
    if (this.best !== NONE) this.offer();
    const places = new Int32Array(linkCount);
    for (let i = 0; i < count; i++) if (chains[i] !== NONE) places[chains[i]] = 1;
    for (let link = linkCount - 1; link >= 0; link--) {
      if (places[link] && linkParents[link] !== NONE) places[linkParents[link]] = 1;
    }
    const moved = (link: number): number => (link === NONE ? NONE : places[link]);
    this.linkCount = 0;
    for (let link = 0; link < linkCount; link++) {
      if (!places[link]) continue;
      places[link] = this.linkCount;
      linkItems[this.linkCount] = linkItems[link];
      linkParents[this.linkCount++] = moved(linkParents[link]);
    }
    for (let i = 0; i < count; i++) chains[i] = moved(chains[i]);
    this.linkRoom = Math.max(this.linkRoom, 3 * this.linkCount);
    this.workspace.meter.add(linkCount >> 1);
  }
}

/** Returns whether the program is a knapsack, and the board now holds a solution as good as any. */
export function* solveKnapsack(workspace: Workspace, lastWork: number): Task<boolean> {
  const { meter } = workspace;
  const knapsack = knapsackOf(workspace);
  if (!knapsack) return false;
  if (meter.add(60 * knapsack.items.length)) yield meter.take();
  const core = new ExpandingCore(workspace, knapsack);
  return yield* core.solve(Math.min(lastWork, meter.total + MOST_WORK));
}
