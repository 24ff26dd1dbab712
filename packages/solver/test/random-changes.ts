import { expect } from 'vitest';
import { not, sum } from '../dist/index.js';
import { CONSTRUCTS, combinationsOf, nested, workshop } from './random-construct.js';

const KINDS = Object.keys(CONSTRUCTS).filter((kind) => kind !== 'circuit');

/** Changes one model at random, asks it after each change, and holds each answer to enumeration. */
export async function checkChanges(seed, steps, options = {}) {
  const shop = workshop(seed);
  const { model, random, pick } = shop;
  let [rules, goals] = [[], []];
  let made = 0;
  const statuses = new Set();
  const condition = () => {
    const { built, at } = random.below(3)
      ? CONSTRUCTS[pick(KINDS)](shop)
      : shop.bool(pick([...'pq']));
    return random.below(2) ? { built, at } : { built: not(built), at: (values) => !at(values) };
  };
  const changes = [
    () => {
      const { built, at } = condition();
      const label = pick([undefined, 'shared', `rule ${made++}`]);
      model.require(built, { label });
      rules.push({ at, label: model.question().requirements.at(-1).label });
    },
    () => {
      const [{ built, at }, weight, priority] = [
        condition(),
        1 + random.below(6) / 2,
        random.below(2),
      ];
      const label = `wish ${made++}`;
      model.prefer(built, { weight, priority, label });
      goals.push({ label, priority, at: (values) => (at(values) ? 0 : weight) });
    },
    () => {
      const terms = shop.some(() => [random.below(9) - 4, nested(shop)], 1);
      const [sign, priority] = [pick([1, -1]), random.below(2)];
      if (goals.some(({ label }) => label === 'goal')) remove('goal');
      const amount = sum(terms.map(([weight, { built }]) => [weight, built]));
      model[sign > 0 ? 'minimize' : 'maximize'](amount, { priority, label: 'goal' });
      const at = (values) => terms.reduce((all, [w, part]) => all + sign * w * part.at(values), 0);
      goals.push({ label: 'goal', priority, at });
    },
    () => rules.length > 0 && remove(pick(rules).label),
    () => goals.length > 3 && remove(pick(goals).label),
    () => {},
  ];
  function remove(gone) {
    model.remove(gone);
    [rules, goals] = [rules, goals].map((list) => list.filter(({ label }) => label !== gone));
  }
  // A new variable makes a new engine, so most models have them all from the start.
  if (seed % 4 > 0) {
    for (const name of 'pq') shop.bool(name);
    for (const name of 'xyz') shop.integer(name);
    for (const name of 'cde') shop.choice(name);
  }
  const pins = [];
  for (let step = 0; step < steps; step++) {
    const place = `seed ${seed}, step ${step}`;
    pick(changes)();
    if (random.below(3) === 0) pins[random.below(2)] = random.below(2) ? condition() : undefined;
    const assumed = pins.filter(Boolean);
    const assume = assumed.map(({ built }) => built);
    const labels = model.question(assume).requirements.slice(rules.length);
    const all = [...rules, ...assumed.map(({ at }, i) => ({ at, label: labels[i].label }))];
    const everyValue = combinationsOf(shop.domains);
    const keeps = (list) => (values) => list.every(({ at }) => at(values));
    const rank = (values) =>
      goals.reduce((total, { priority, at }) => total + 1e4 ** priority * at(values), 0);
    // A call that is cut short must leave nothing false behind.
    if (random.below(4) === 0)
      await model.solve({ ...options, assume, workLimit: random.below(40) });
    const answer = await model.solve({ ...options, assume });
    const ranks = everyValue
      .filter(keeps(all))
      .map(rank)
      .sort((x, y) => x - y);
    statuses.add(answer.status);
    expect(answer.status, place).toBe(ranks.length > 0 ? 'optimal' : 'infeasible');
    if (ranks.length > 0) {
      const { values } = answer;
      expect([keeps(all)(values), rank(values)], place).toEqual([true, ranks[0]]);
      if (random.below(8) > 0) continue;
      const best = await model.solveBest(3, { ...options, assume });
      expect(
        best.map((one) => rank(one.values)),
        place,
      ).toEqual(ranks.slice(0, 3));
      continue;
    }
    const blamed = answer.conflict.labels;
    const canHold = (kept) =>
      everyValue.some(keeps(all.filter(({ label }) => kept.includes(label))));
    expect(canHold(blamed), place).toBe(false);
    for (const left of blamed)
      expect(canHold(blamed.filter((one) => one !== left)), place).toBe(true);
    const stated = blamed.filter((label) => rules.some((rule) => rule.label === label));
    if (stated.length > 0) remove(pick(stated));
    else pins.length = 0;
  }
  return statuses;
}
