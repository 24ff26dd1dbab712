import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded stream of random numbers. A plugin that uses no other source is repeatable. */
export interface Random {
  /** 32 random bits, as a signed integer. */
  bits(): number;
  /** Uniform in [0, 1). */
  float(): number;
  /** A uniform integer from 0 to `count` − 1. */
  below(count: number): number;
}

const BITS_TO_UNIT = 2 ** -32;
/** The generator's first outputs still resemble its seed. */
const WARM_UP_DRAWS = 12;

class SeededRandom implements Random {
  private readonly generator: { next(): number };

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    for (let i = 0; i < WARM_UP_DRAWS; i++) this.generator.next();
  }

  bits(): number {
    return this.generator.next();
  }

  float(): number {
    return (this.generator.next() >>> 0) * BITS_TO_UNIT;
  }

  below(count: number): number {
    return Math.floor((this.generator.next() >>> 0) * BITS_TO_UNIT * count);
  }
}

export function createRandom(seed: number): Random {
  return new SeededRandom(deriveSeed(seed, ''));
}

/** A seed of its own for each label, such as a stage's place in the pipeline (FNV-1a). */
export function deriveSeed(seed: number, label: string): number {
  const text = `${seed}/${label}`;
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Puts `items` in a uniformly random order, in place. */
export function shuffle<Items extends { length: number; [index: number]: unknown }>(
  items: Items,
  random: Random,
): Items {
  for (let i = items.length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    const item = items[i];
    items[i] = items[j];
    items[j] = item;
  }
  return items;
}
