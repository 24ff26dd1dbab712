import { createRandom, type Formula, FormulaBuilder, literalOf, shuffle } from '@pincer/core';

export interface BlockShape {
  readonly blocks: number;
  /** In each block, the common ones included. */
  readonly variables: number;
  readonly clauses: number;
  readonly common: number;
  /** How many of each block's clauses are hard. */
  readonly hard?: number;
}

/** Shuffled blocks of random weighted 3-clauses, which share only their common variables. */
export function blockFormula(seed: number, shape: BlockShape): Formula {
  const { blocks, variables, clauses, common, hard = 0 } = shape;
  const random = createRandom(seed);
  const builder = new FormulaBuilder();
  const places = Array.from({ length: blocks * clauses }, (_, place) => place);
  for (const place of shuffle(places, random)) {
    const chosen = new Set<number>();
    while (chosen.size < 3) chosen.add(random.below(variables));
    const shift = Math.floor(place / clauses) * (variables - common);
    const clause = [...chosen].map((own) =>
      literalOf(own < common ? own : own + shift, random.below(2) === 1),
    );
    if (place % clauses < hard) builder.addHard(clause);
    else builder.addSoft(clause, 1 + random.below(10));
  }
  return builder.build();
}
