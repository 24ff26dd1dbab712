import { createRandom } from '@pincer/core';
import * as api from '../dist/index.js';

const count = (parts, values) => parts.filter((part) => part.at(values)).length;
const COMPARISONS = {
  atMost: (x, y) => x <= y,
  atLeast: (x, y) => x >= y,
  lessThan: (x, y) => x < y,
  greaterThan: (x, y) => x > y,
  equals: (x, y) => x === y,
  differsFrom: (x, y) => x !== y,
};

/** A random model, each part paired with a plain function `at` that evaluates it directly. */
export function randomModel(seed) {
  const random = createRandom(seed);
  const pick = (items) => items[random.below(items.length)];
  const some = (make) => Array.from({ length: random.below(4) }, make);
  const model = new api.Model();
  const domains = { a: [false, true], b: [false, true], c: [false, true], colour: ['r', 'g', 'b'] };
  const bools = { a: model.bool('a'), b: model.bool('b'), c: model.bool('c') };
  const colour = model.choice('colour', domains.colour);
  domains.n = Array.from({ length: pick([1, 4, 19]) }, (_, i) => i - 2);
  const n = model.integer('n', -2, domains.n.at(-1));

  /** Quarters are exact in doubles, so the direct evaluation is too. */
  function amount(depth) {
    const terms = some(() => [
      (random.below(25) - 12) / pick([1, 4]),
      random.below(3) === 0 ? { built: n, at: (values) => values.n } : condition(depth - 1),
    ]);
    const constant = random.below(7) - 3;
    return {
      built: api.sum(terms.map(([weight, { built }]) => [weight, built])).plus(constant),
      at: (values) =>
        terms.reduce((total, [weight, { at }]) => total + weight * at(values), constant),
    };
  }

  function condition(depth) {
    const [name, option, k] = [pick(['a', 'b', 'c']), pick(domains.colour), random.below(3)];
    if (depth <= 0 && k === 0) return { built: colour.is(option), at: (v) => v.colour === option };
    if (depth <= 0) return { built: bools[name], at: (values) => values[name] };
    if (random.below(4) === 0) {
      const [left, right, relation] = [
        amount(depth),
        amount(depth),
        pick(Object.keys(COMPARISONS)),
      ];
      const at = (values) => COMPARISONS[relation](left.at(values), right.at(values));
      return { built: left.built[relation](right.built), at };
    }
    const parts = some(() => condition(depth - 1));
    const all = parts.map(({ built }) => built);
    const [p, q] = [parts[0] ?? condition(0), condition(depth - 1)];
    const [built, at] = pick([
      [api.not(p.built), (v) => !p.at(v)],
      [api.and(all), (v) => count(parts, v) === parts.length],
      [api.or(...all), (v) => count(parts, v) > 0],
      [api.xor(all), (v) => count(parts, v) % 2 === 1],
      [api.implies(p.built, q.built), (v) => !p.at(v) || q.at(v)],
      [api.iff(p.built, q.built), (v) => p.at(v) === q.at(v)],
      [api.atMost(k, all), (v) => count(parts, v) <= k],
      [api.atLeast(k, all), (v) => count(parts, v) >= k],
      [api.exactly(k, all), (v) => count(parts, v) === k],
    ]);
    return { built, at };
  }

  const required = some((_, i) => ({ ...condition(2), label: `rule ${i}` }));
  for (const { built, label } of required) model.require(built, { label });
  const costs = [];
  const preferred = some((_, i) => ({ ...condition(3), label: `wish ${i}` }));
  for (const { built, at, label } of preferred) {
    const [weight, priority] = [random.below(12) / 2, random.below(2)];
    model.prefer(built, { weight, priority, label });
    costs.push({ priority, at: (values) => (at(values) ? 0 : weight) });
  }
  for (const { built, at } of some(() => amount(2))) {
    const [sign, priority] = [pick([1, -1]), random.below(3)];
    model[sign > 0 ? 'minimize' : 'maximize'](built, { priority });
    costs.push({ priority, at: (values) => sign * at(values) });
  }
  const everyValue = Object.entries(domains).reduce(
    (partials, [name, options]) =>
      partials.flatMap((partial) => options.map((option) => ({ ...partial, [name]: option }))),
    [{}],
  );
  const costAt = (priority, values) =>
    costs.reduce((total, cost) => total + (cost.priority === priority ? cost.at(values) : 0), 0);
  return { model, required, preferred, everyValue, costAt };
}
