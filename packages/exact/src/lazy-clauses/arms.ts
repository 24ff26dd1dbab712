import type { Random } from '@pincer/core';

/** How one round went. */
export interface Outcome {
  /** How far the cost fell. */
  readonly gain: number;
  readonly isSolved: boolean;
  /** It was solved with most of its work to spare. */
  readonly isEasy: boolean;
  readonly work: number;
}

/** One way to make a round, with the size of neighbourhood that suits it. */
export interface Arm<Way> {
  readonly way: Way;
  share: number;
  rounds: number;
  /** Fading sums of its rewards and of its work. */
  reward: number;
  work: number;
}

const MEMORY = 0.9;
/** An arm with no rewards still gets rounds, as if it had this much times its prior. */
const CURIOSITY = 0.3;
const GREATEST_REWARD = 4;
const LEAST_STEP = 0.08;
const EASY_STEP = 0.4;

/**
 * Adaptive choice among neighbourhoods (Ropke and Pisinger, "An Adaptive Large Neighborhood Search
 * Heuristic for the Pickup and Delivery Problem with Time Windows").
 */
export class Arms<Way extends { readonly prior: number }> {
  private readonly arms: Arm<Way>[];
  private usualGain = 0;

  constructor(
    ways: readonly Way[],
    firstShare: number,
    private readonly leastShare: number,
  ) {
    this.arms = ways.map((way) => ({
      way,
      share: firstShare,
      rounds: 0,
      reward: way.prior,
      work: 1,
    }));
  }

  /** Draws an arm in proportion to its recent rewards for each unit of work. */
  choose(random: Random): Arm<Way> {
    let chosen = this.arms[0];
    let total = 0;
    for (const arm of this.arms) {
      const score = (arm.reward + CURIOSITY * arm.way.prior) / arm.work;
      total += score;
      if (random.float() * total < score) chosen = arm;
    }
    return chosen;
  }

  /** A neighbourhood grows when it is solved, and shrinks when it is not. */
  update(arm: Arm<Way>, { gain, isSolved, isEasy, work }: Outcome): void {
    if (gain > 0) this.usualGain = MEMORY * (this.usualGain || gain) + (1 - MEMORY) * gain;
    const reward = gain > 0 ? Math.min(GREATEST_REWARD, gain / this.usualGain) : 0;
    arm.reward = MEMORY * arm.reward + reward;
    arm.work = MEMORY * arm.work + work;
    const step = 1 + Math.max(isEasy ? EASY_STEP : LEAST_STEP, 1 / Math.sqrt(++arm.rounds + 1));
    if (isSolved) arm.share = Math.min(1, arm.share * step);
    else arm.share = Math.max(this.leastShare, arm.share / step);
  }
}
