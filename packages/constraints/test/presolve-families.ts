import { ALWAYS, createRandom, FormulaBuilder, literalOf, negate } from '@pincer/core';

export const range = (count) => [...Array(count).keys()];

/** Draws the parts of a small model from a seed. */
function family(draw) {
  return (seed) => {
    const random = createRandom(seed);
    const builder = new FormulaBuilder();
    const between = (low, high) => low + random.below(high - low + 1);
    const pick = (items) => items[random.below(items.length)];
    const literal = (columns) => literalOf(pick(columns), random.below(2) === 0);
    const booleans = (count) => range(count).map(() => builder.addVariable());
    const price = (columns) => columns.map((column) => builder.addCost(column, between(-5, 5)));
    const addRow = (columns, values, guard = ALWAYS) => {
      const side = columns.reduce(
        (sum, c, i) => sum + values[i] * between(0, builder.rangeOf(c)),
        0,
      );
      const sides = pick([{ lower: side }, { upper: side }, { lower: side, upper: side }]);
      builder.addRow({ columns, values, guard, ...sides });
    };
    draw({ builder, between, pick, literal, booleans, price, addRow });
    return builder.build();
  };
}

export function differ(builder, left, right, offset = 0, guard = ALWAYS) {
  const items = [
    { column: left, offset },
    { column: right, offset: 0 },
  ];
  builder.addGlobal({ kind: 'all-different', guard, items });
}

/** left + offset < right or right < left + offset, with `width` − 1 more values ruled out. */
export function differByRows(builder, left, right, offset = 0, width = 1) {
  const guards = range(2).map(() => literalOf(builder.addVariable()));
  const terms = { columns: [right, left], values: [1, -1] };
  builder.addRow({ ...terms, lower: offset + width, guard: guards[0] });
  builder.addRow({ ...terms, upper: offset - 1, guard: guards[1] });
  builder.addHard(guards);
  return guards;
}

/** Each triggers one reduction, and often misses its conditions by a hair. */
export const families = {
  'binary clauses': family(({ builder, between, literal, booleans, price, addRow }) => {
    const columns = booleans(8);
    for (let i = between(0, 3); i > 0; i--) {
      const pair = [literal(columns), literal(columns)];
      builder.addHard(pair).addHard(pair.map(negate));
    }
    const clique = range(between(0, 4)).map(() => literal(columns));
    for (const [i, one] of clique.entries()) {
      for (const other of clique.slice(0, i)) if (between(0, 9)) builder.addHard([one, other]);
    }
    const values = columns.map(() => between(-4, 4));
    addRow(columns, values, between(0, 1) ? ALWAYS : literal(columns));
    builder.addSoft([literal(columns), literal(columns)], 3);
    const items = range(2).map(() => ({ column: between(0, 7), offset: between(0, 1) }));
    if (!between(0, 2))
      builder.addGlobal({ kind: 'all-different', guard: literal(columns), items });
    price(columns);
  }),

  'parallel rows and slacks': family(
    ({ builder, between, pick, literal, booleans, price, addRow }) => {
      const flags = booleans(2);
      const columns = [...flags, ...range(3).map(() => builder.addInteger(between(2, 4)))];
      const values = columns.map(() => pick([-3, -1, -1, 1, 1, 2]));
      const guards = [ALWAYS, literal(flags)];
      for (let i = between(1, 3); i > 0; i--) {
        const factor = pick([-2, -1, 1, 3]);
        const scaled = values.map((value) => factor * value);
        addRow(columns, scaled, pick(guards));
      }
      price(columns.slice(0, between(2, 4)));
    },
  ),

  'parallel columns': family(({ builder, between, pick, booleans, addRow }) => {
    const columns = booleans(8);
    const factors = pick([
      [1, 2, 4, 8],
      [1, 1, 1, 1],
      [1, 2, 5, -2],
    ]);
    const spell = () => {
      const units = [between(-3, 3), between(-3, 3)];
      return columns.map((c) => units[c >> 2] * factors[c & 3] + (between(0, 25) ? 0 : 1));
    };
    for (let i = between(1, 3); i > 0; i--) addRow(columns, spell());
    if (!between(0, 2))
      builder.addRow({ columns, values: columns.map(() => 1), upper: pick([1, 2]) });
    for (const [column, cost] of spell().entries()) builder.addCost(column, cost);
  }),

  differences: family(({ builder, between, pick, price }) => {
    const columns = range(4).map(() => builder.addInteger(between(3, 6)));
    for (let i = between(2, 6); i > 0; i--) {
      const pair = [pick(columns), pick(columns)];
      builder.addRow({ columns: pair, values: [1, -1], lower: between(-3, 1) });
    }
    price(columns);
  }),

  colouring: family(({ builder, between, pick, booleans, literal }) => {
    const isRare = () => between(0, 14) === 0;
    const flags = booleans(1);
    const vertices = range(4).map(() => builder.addInteger(isRare() ? 2 : 3));
    const highest = builder.addInteger(3);
    let spelt = 0;
    for (const [i, left] of vertices.entries()) {
      for (const right of vertices.slice(0, i).filter(() => between(0, 4))) {
        const offset = isRare() ? pick([-1, 1]) : 0;
        if (between(0, 5) === 0 && spelt++ === 0) {
          const guards = differByRows(builder, left, right, offset, isRare() ? 2 : 1);
          if (isRare()) builder.addSoft([negate(guards[0])], 2);
        } else differ(builder, left, right, offset, isRare() ? literal(flags) : ALWAYS);
      }
      const lower = isRare() ? pick([-1, 1]) : 0;
      if (!isRare()) builder.addRow({ columns: [highest, left], values: [1, -1], lower });
      if (isRare()) builder.addCost(left, pick([-1, 1]));
    }
    builder.addCost(highest, 3);
    builder.addCost(flags[0], pick([-2, 2]));
  }),
};
