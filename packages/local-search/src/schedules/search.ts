import {
  type Assignment,
  type Context,
  Meter,
  rangesOf,
  readColumns,
  sizeOf,
  type Task,
} from '@pincer/core';
import { evolve } from './evolution.js';
import { Judge } from './judge.js';
import { ListScheduler } from './lists.js';
import { readProject } from './project.js';
import { guessSettings, timeColumnsOf } from './settings.js';
import { isShop, ShopSearch } from './shop-search.js';

/** The populations of the first round. They double in each round, up to this many times. */
const FIRST_SHOP_SIZE = 3;
const FIRST_LIST_SIZE = 16;
const MOST_DOUBLINGS = 4;
/** A population holds no more times than this. */
const MOST_TIMES = 2 ** 22;

/** Searches the times that go with some settings, until there are better settings to try. */
function* searchWith(
  context: Context,
  isTime: Uint8Array,
  settings: Float64Array,
  meter: Meter,
): Task {
  const { formula, random } = context;
  const project = yield* readProject(formula, isTime, settings, meter);
  const judge = new Judge(context, project, isTime, settings, meter);
  const scheduler = new ListScheduler(project, judge, meter);
  const greedy = yield* scheduler.schedule(scheduler.urgentList(random, 0));
  yield meter.take();
  const seeds = [yield* scheduler.justify(greedy)];
  const hasNodes = project.size > 0;
  const shop =
    hasNodes && isShop(project) && new ShopSearch(project, scheduler, judge, random, meter);
  for (let round = 0; !judge.isOutdated; round++) {
    const wanted = (shop ? FIRST_SHOP_SIZE : FIRST_LIST_SIZE) << Math.min(round, MOST_DOUBLINGS);
    const size = Math.max(2, Math.min(wanted, Math.floor(MOST_TIMES / project.size)));
    const own = round === 0 ? seeds : [];
    yield* shop ? shop.round(own, size) : evolve(scheduler, judge, random, own, size);
    context.note({ rounds: round + 1 });
    yield meter.take();
    if (!context.best) return;
  }
}

export function* searchSchedules(context: Context, start?: Assignment): Task<undefined> {
  const { formula, random } = context;
  const meter = new Meter();
  const isTime = timeColumnsOf(formula);
  for (let given = context.best?.assignment ?? start; ; given = context.best?.assignment) {
    const settings = given ? readColumns(rangesOf(formula), given) : guessSettings(formula, random);
    meter.add(4 * (sizeOf(formula) + formula.variableCount));
    yield* searchWith(context, isTime, settings, meter);
  }
}
