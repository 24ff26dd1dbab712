import type { Random, Task } from '@pincer/core';
import { compareSchedules, type Judge, type Schedule } from './judge.js';
import type { ListScheduler } from './lists.js';

/** A round ends after this many children for each member with no new best. */
const PATIENCE = 60;
const MOST_SHIFTS = 4;

/** Hartmann's two-point crossover, which keeps the precedences that both lists keep. */
function cross(mother: Int32Array, father: Int32Array, random: Random): Float64Array {
  const size = mother.length;
  const [one, other] = [random.below(size + 1), random.below(size + 1)];
  const places = new Float64Array(size).fill(-1);
  let count = 0;
  const takeFrom = (parent: Int32Array, end: number): void => {
    for (let i = 0; count < end; i++) if (places[parent[i]] < 0) places[parent[i]] = count++;
  };
  takeFrom(mother, Math.min(one, other));
  takeFrom(father, Math.max(one, other));
  takeFrom(mother, size);
  return places;
}

/** Moves a few nodes, by distances of every scale. */
function mutate(places: Float64Array, random: Random): Float64Array {
  for (let shifts = 1 + random.below(MOST_SHIFTS); shifts > 0; shifts--) {
    const distance = 0.5 + places.length ** random.float();
    places[random.below(places.length)] += random.below(2) === 0 ? distance : -distance;
  }
  return places;
}

const isSame = (left: Schedule, right: Schedule): boolean =>
  compareSchedules(left, right) === 0 && left.times.every((time, i) => time === right.times[i]);

/**
 * One round of a steady-state genetic algorithm on lists, each child justified. It suits any
 * resources and costs. It ends when the population has settled.
 */
export function* evolve(
  scheduler: ListScheduler,
  judge: Judge,
  random: Random,
  seeds: readonly Schedule[],
  size: number,
): Task {
  const members: { schedule: Schedule; list: Int32Array }[] = [];
  let best: Schedule | undefined;
  let idle = 0;
  function admit(schedule: Schedule): void {
    if (!best || compareSchedules(schedule, best) < 0) [best, idle] = [schedule, 0];
    let place = members.length;
    if (place >= size) {
      const [one, other] = [random.below(size), random.below(size)];
      place = compareSchedules(members[one].schedule, members[other].schedule) > 0 ? one : other;
      if (compareSchedules(schedule, members[place].schedule) > 0) return;
    }
    if (members.some((member) => isSame(member.schedule, schedule))) return;
    members[place] = { schedule, list: scheduler.listBy(schedule.times) };
  }
  for (const seed of seeds) admit(seed);
  for (let born = 0; idle++ < PATIENCE * size && !judge.isOutdated; born++) {
    const parent = (): Int32Array => members[random.below(members.length)].list;
    const list =
      born < size
        ? scheduler.urgentList(random, random.float())
        : scheduler.listBy(mutate(cross(parent(), parent(), random), random));
    admit(yield* scheduler.justify(yield* scheduler.schedule(list)));
    const rival = judge.takeRival();
    if (rival) admit(rival);
  }
}
