import { createRandom } from '@pincer/core';
import * as api from '../dist/index.js';

const range = (count) => [...Array(count).keys()];
const built = (parts) => parts.map((part) => part.built);
const valuesAt = (parts, values) => parts.map(({ at }) => Number(at(values)));
const constant = (value) => ({ built: value, at: () => value });

/** Every combination of the options, by name. */
export function combinationsOf(domains) {
  return Object.entries(domains).reduce(
    (partials, [name, options]) =>
      partials.flatMap((partial) => options.map((option) => ({ ...partial, [name]: option }))),
    [{}],
  );
}

/** A model of few values, and makers of parts. Each part has a plain function `at` for its value. */
export function workshop(seed) {
  const random = createRandom(seed);
  const pick = (items) => items[random.below(items.length)];
  const some = (make, least = 0) => range(least + random.below(5 - least)).map(make);
  const model = new api.Model();
  const domains = {};
  const declare = (name, options, variable) => {
    domains[name] = options;
    return { built: variable, at: (values) => values[name] };
  };
  const lazily = (make) => {
    const made = new Map();
    return (name) => made.get(name) ?? made.set(name, make(name)).get(name);
  };
  const bool = lazily((name) => declare(name, [false, true], model.bool(name)));
  const integer = lazily((name) => {
    const least = { x: 0, y: -1, z: 1 }[name];
    return declare(name, [least, least + 1, least + 2], model.integer(name, least, least + 2));
  });
  const choice = lazily((name) => {
    const options = { c: [2, 0, 1], d: [1, 2], e: [0, 2] }[name];
    return declare(name, options, model.choice(name, options));
  });
  const scaled = (part, weight, offset) => ({
    built: api.sum([[weight, part.built], offset]),
    at: (values) => weight * part.at(values) + offset,
  });
  const size = () =>
    pick([
      () => constant(pick([0, 1, 1, 2, 2, 1.5])),
      () => constant(1 + random.below(2)),
      () => integer(pick(['x', 'z'])),
      () => choice('e'),
      () => scaled(bool('p'), pick([1, 2, 0.5]), random.below(2)),
    ])();
  const amount = () =>
    pick([
      size,
      () => integer(pick(['x', 'y', 'z'])),
      () => scaled(integer(pick(['x', 'y'])), pick([1, 1, -1, 2, 0.5]), random.below(3) - 1),
    ])();
  const truth = () =>
    pick([
      () => constant(random.below(3) > 0),
      () => bool(pick(['p', 'q'])),
      () => ({ built: api.not(bool('p').built), at: (values) => !values.p }),
      () => ({ built: integer('x').built.atMost(1), at: (values) => values.x <= 1 }),
    ])();
  return { random, pick, some, model, domains, bool, choice, integer, size, amount, truth };
}

function resource({ some, amount, size, truth }, hasDemands) {
  const tasks = some(() => [amount(), size(), hasDemands ? size() : constant(1), truth()]);
  const capacity = hasDemands ? size() : constant(1);
  const records = tasks
    .map(built)
    .map(([start, duration, demand, present]) => ({ start, duration, demand, present }));
  const at = (values) => {
    const known = tasks.map((task) => valuesAt(task, values));
    const loadAt = (time) =>
      known
        .filter(
          ([start, duration, , present]) => present && start <= time && time < start + duration,
        )
        .reduce((load, [, , demand]) => load + demand, 0);
    return known.every(([start]) => loadAt(start) <= capacity.at(values));
  };
  return {
    built: hasDemands ? api.cumulative(capacity.built, records) : api.noOverlap(records),
    at,
  };
}

function tour({ random, pick, bool, truth }) {
  const names = ['depot', 7, null, 'pier'].slice(0, random.below(5));
  const ends = names.map((name, i) => [name, names[(i + 1) % names.length]]);
  ends.push(...names.map((name, i) => [name, pick([names[i ^ 1] ?? name, pick(names)])]));
  const arcs = ends.map(([from, to], i) => ({
    from,
    to,
    used: random.below(6) === 0 ? truth() : bool(`arc ${i}`),
  }));
  const at = (values) => {
    const used = arcs.filter((arc) => arc.used.at(values));
    const visited = [names[0]];
    for (const _ of names) visited.push(used.find(({ from }) => from === visited.at(-1))?.to);
    const isClosed = visited.pop() === names[0];
    return used.length === names.length && isClosed && names.every((one) => visited.includes(one));
  };
  return { built: api.circuit(arcs.map((arc) => ({ ...arc, used: arc.used.built }))), at };
}

function distinct(parts) {
  const at = (values) => new Set(valuesAt(parts, values)).size === parts.length;
  return { built: api.allDifferent(built(parts)), at };
}

const QUANTITIES = {
  max: (shop, items = shop.some(() => nested(shop), 1)) => ({
    built: api.max(built(items)),
    at: (values) => Math.max(...valuesAt(items, values)),
  }),
  min: (shop, items = shop.some(() => nested(shop), 1)) => ({
    built: api.min(built(items)),
    at: (values) => Math.min(...valuesAt(items, values)),
  }),
  abs: (shop, item = nested(shop)) => ({
    built: api.abs(item.built),
    at: (values) => Math.abs(item.at(values)),
  }),
  element: (shop) => {
    const index = shop.pick([shop.integer, shop.choice].map((make, i) => () => make('xc'[i])))();
    const isTable = shop.random.below(2) === 0;
    const items = range(4).map(() =>
      isTable ? constant(shop.random.below(9) / 2 - 2) : nested(shop),
    );
    return {
      built: api.element(index.built, built(items)),
      at: (values) => Number(items[index.at(values)].at(values)),
    };
  },
  product: (shop, item = nested(shop), condition = shop.truth()) => ({
    built: api.and(condition.built).times(item.built),
    at: (values) => condition.at(values) * item.at(values),
  }),
};

export function nested(shop) {
  return shop.random.below(6) === 0 ? shop.pick(Object.values(QUANTITIES))(shop) : shop.amount();
}

function compared(make) {
  return (shop) => {
    const [left, right] = [make(shop), shop.amount()];
    const [relation, holds] = shop.pick([
      ['atMost', (x, y) => x <= y],
      ['atLeast', (x, y) => x >= y],
      ['equals', (x, y) => x === y],
    ]);
    const at = (values) => holds(left.at(values), right.at(values));
    return { built: left.built[relation](right.built), at };
  };
}

export const CONSTRUCTS = {
  noOverlap: (shop) => resource(shop, false),
  cumulative: (shop) => resource(shop, true),
  circuit: tour,
  'allDifferent of amounts': ({ some, amount }) => distinct(some(amount)),
  'allDifferent of choices': ({ some, pick, choice }) =>
    distinct(some(() => choice(pick([...'cde'])))),
  'two choices': ({ pick, choice }) => {
    const [left, right] = range(2).map(() => choice(pick([...'cde'])));
    const relation = pick(['equals', 'differsFrom']);
    const at = (values) => (left.at(values) === right.at(values)) === (relation === 'equals');
    return { built: left.built[relation](right.built), at };
  },
  'plain comparisons': compared(({ amount }) => {
    const part = amount();
    return { built: api.sum([part.built]), at: part.at };
  }),
  ...Object.fromEntries(Object.entries(QUANTITIES).map(([name, make]) => [name, compared(make)])),
};

/** A condition of this kind: as it is, negated, or nested in either direction, by the seed. */
export function randomConstruct(kind, seed) {
  const shop = workshop(seed);
  const inner = CONSTRUCTS[kind](shop);
  const other = seed % 4 < 2 ? undefined : shop.bool('q');
  const [condition, at] = [
    () => [inner.built, inner.at],
    () => [api.not(inner.built), (values) => !inner.at(values)],
    () => [api.implies(other.built, inner.built), (values) => !values.q || inner.at(values)],
    () => [api.iff(other.built, inner.built), (values) => values.q === inner.at(values)],
  ][seed % 4]();
  const terms = range(3).map(() => [shop.random.below(7) - 3, nested(shop)]);
  const cost = {
    built: api.sum(terms.map(([weight, part]) => [weight, part.built])),
    at: (values) => terms.reduce((total, [weight, part]) => total + weight * part.at(values), 0),
  };
  const everyValue = combinationsOf(shop.domains);
  return { model: shop.model, rule: { built: condition, at }, cost, everyValue };
}
