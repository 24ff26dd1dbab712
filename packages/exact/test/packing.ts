import { createRandom, type Formula, FormulaBuilder, literalOf } from '@pincer/core';

/** Picks items, many pairs of which exclude each other, so that cores overlap and groups form. */
export function packing(seed: number, items: number, heaviest: number, scale = 1n): Formula {
  const random = createRandom(seed);
  const builder = new FormulaBuilder(items);
  const skip = () => literalOf(random.below(items), true);
  for (let i = 0; i < items; i++) {
    const weight = BigInt(1 + random.below(heaviest)) * scale + BigInt(random.below(2));
    builder.addSoft([literalOf(i)], weight);
    builder.addHard([skip(), skip()]).addHard([skip(), skip(), skip()]);
  }
  return builder.build();
}
