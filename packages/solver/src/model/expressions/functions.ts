import { listOf, misuse, ownerOf } from './arguments.js';
import { Choice } from './choice.js';
import {
  type Amount,
  Condition,
  define,
  Quantity,
  quantityOf,
  type Reader,
  weigh,
} from './expressions.js';
import { and, exactly, implies, or } from './logic.js';
import { greater, lesser, signOf } from './numbers.js';

export function mostDecimalsOf(quantities: readonly Quantity[]): number {
  return quantities.reduce((most, { decimals }) => Math.max(most, decimals), 0);
}

function quantitiesOf(items: Iterable<Amount>, role: string): Quantity[] {
  const quantities = listOf(items, role).map(quantityOf);
  return quantities.length > 0 ? quantities : misuse(`${role} takes one or more amounts.`);
}

/** For `abs`, the items are a quantity and its opposite. */
function extreme(role: 'max' | 'min' | 'abs', items: Quantity[]): Quantity {
  if (items.length === 1) return items[0];
  const pick = role !== 'min' ? greater : lesser;
  return define({
    role,
    operands: items,
    recipe: { op: role, of: role === 'abs' ? [items[0]] : items },
    least: role === 'abs' ? 0 : items.map((item) => item.least).reduce(pick),
    greatest: items.map((item) => item.greatest).reduce(pick),
    decimals: mostDecimalsOf(items),
    compute: (reader) => items.map((item) => reader.amountOf(item)).reduce(pick),
    rule(result, isOver) {
      const sides = items.map((item) => (isOver ? result.atLeast(item) : result.atMost(item)));
      return isOver === (role !== 'min') ? and(sides) : or(sides);
    },
  });
}

export function max(items: Iterable<Amount>): Quantity {
  return extreme('max', quantitiesOf(items, 'max'));
}

export function min(items: Iterable<Amount>): Quantity {
  return extreme('min', quantitiesOf(items, 'min'));
}

export function abs(amount: Amount): Quantity {
  const quantity = quantityOf(amount);
  if (signOf(quantity.least) >= 0) return quantity;
  const opposite = quantity.times(-1);
  return signOf(quantity.greatest) <= 0 ? opposite : extreme('abs', [quantity, opposite]);
}

/** For each value of an index, a condition that holds just when it has that value. */
function selectorsOf(index: Quantity): Map<number, Condition> {
  const least = index.least as number;
  const places = Array.from(
    { length: (index.greatest as number) - least + 1 },
    (_, i) => least + i,
  );
  const free = places.map((place) => {
    const compute = (reader: Reader): number => Number(reader.amountOf(index) === place);
    return define({
      role: 'element',
      operands: [index],
      least: 0,
      greatest: 1,
      decimals: 0,
      compute,
    }).operands[0] as Quantity;
  });
  const flag = (column: Quantity): Condition => new Condition('isSet', [column]);
  // One rule fixes them all, in both directions.
  const rule = and(exactly(1, free.map(flag)), weigh(free, places).equals(index));
  const column = { kind: 'defined', rule: () => rule } as const;
  return new Map(free.map((one, i) => [places[i], flag(new Quantity([one], [], 0, one, column))]));
}

/** `items[index]`, counted from 0. Every value that the index can take must name an item. */
export function element(index: Amount, items: Iterable<Amount>): Quantity {
  const all = quantitiesOf(items, 'element');
  const place = quantityOf(index);
  const { least, greatest } = place;
  const fits = typeof greatest === 'number' && greatest < all.length && signOf(least) >= 0;
  if (!fits || place.decimals > 0) {
    misuse(
      `The index of element must be whole, and from 0 to ${all.length - 1} whatever its variables are.`,
    );
  }
  const selectors: ReadonlyMap<number | bigint, Condition> =
    index instanceof Choice ? index.conditions : selectorsOf(place);
  const conditions = [...selectors.values()];
  const chosen = [...selectors.keys()].map((key) => all[Number(key)]);
  const bounds = {
    least: chosen.map((item) => item.least).reduce(lesser),
    greatest: chosen.map((item) => item.greatest).reduce(greater),
    decimals: mostDecimalsOf(chosen),
  };
  const floors = chosen.map((item) => item.least);
  const ceilings = chosen.map((item) => item.greatest);
  ownerOf(all, place.owner);
  const recipe = { op: 'element', of: [place, ...all] } as const;
  if (chosen.every((item) => !item.column && item.operands.length === 0)) {
    return Object.assign(new Quantity(conditions, floors, 0, bounds), { recipe });
  }
  return define({
    ...bounds,
    role: 'element',
    operands: [place, ...chosen],
    recipe,
    compute: (reader) => reader.amountOf(all[reader.amountOf(place) as number]),
    rule(result, isOver) {
      const side = isOver ? 'atLeast' : 'atMost';
      const cases = conditions.map((selector, i) => implies(selector, result[side](chosen[i])));
      // The cases imply this row, but an LP of them does not.
      return and(cases, result[side](weigh(conditions, isOver ? floors : ceilings)));
    },
  });
}
