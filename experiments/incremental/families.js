const range = (count) => Array.from({ length: count }, (_, i) => i + 1);
const pairs = (items) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]));
const atMostOne = (items) => pairs(items).map(([a, b]) => [-a, -b]);

/**
 * Each family gives clauses, and `witness`, which says for each variable whether it is true in one
 * poor solution. The changes keep that solution, so that no call is an easy "infeasible".
 */
export const FAMILIES = {
  'set cover'(random) {
    const set = () => 1 + random.below(70);
    const hard = range(80).map(() => range(4).map(set));
    return { hard, soft: range(70).map((v) => [1 + random.below(20), [-v]]), witness: () => true };
  },
  'independent set'(random) {
    const hard = range(260).map(() => [-1 - random.below(120), -1 - random.below(120)]);
    return { hard, soft: range(120).map((v) => [1 + random.below(50), [v]]), witness: () => false };
  },
  auction(random) {
    const bids = range(45).map(() => range(2 + random.below(3)).map(() => 1 + random.below(50)));
    const hard = range(50).flatMap((item) =>
      atMostOne(range(45).filter((bid) => bids[bid - 1].includes(item))),
    );
    const soft = bids.map((items, i) => [10 * items.length + random.below(30), [i + 1]]);
    return { hard, soft, witness: () => false };
  },
  'colouring with wishes'(random) {
    const [vertices, colours] = [50, 4];
    const has = (vertex, colour) => (vertex - 1) * colours + colour;
    const hard = range(vertices).flatMap((vertex) => {
      const own = range(colours).map((colour) => has(vertex, colour));
      return [own, ...atMostOne(own)];
    });
    for (const [a, b] of pairs(range(vertices))) {
      if ((a - b) % colours === 0 || random.below(8) > 0) continue;
      hard.push(...range(colours).map((colour) => [-has(a, colour), -has(b, colour)]));
    }
    const soft = range(vertices).map((v) => [1 + random.below(9), [has(v, 1 + random.below(4))]]);
    const witness = (v) => (Math.ceil(v / colours) - v) % colours === 0;
    return { hard, soft, witness };
  },
  'partial 3-SAT'(random) {
    const literal = () => (1 + random.below(60)) * (random.below(2) ? 1 : -1);
    const hard = range(180)
      .map(() => range(3).map(literal))
      .filter((clause) => clause.some((l) => l > 0));
    const soft = range(90).map(() => [1 + random.below(9), range(2).map(literal)]);
    return { hard, soft, witness: () => true };
  },
  'unweighted MAX-2-SAT'(random) {
    const literal = () => (1 + random.below(50)) * (random.below(2) ? 1 : -1);
    return {
      hard: [],
      soft: range(150).map(() => [1, range(2).map(literal)]),
      witness: () => true,
    };
  },
};
