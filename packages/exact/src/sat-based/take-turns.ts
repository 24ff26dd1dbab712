import { type Context, type Incumbent, SLICE, type Task } from '@pincer/core';
import type { Tactic } from './tactic.js';

/** A first turn has time for a model or two. A tactic's turns then grow. */
const TURN_WORK_PER_LITERAL = 6;
const TURN_GROWTH = 1.1;
const LONGEST_TURN = 50 * SLICE;
/** A tactic's record fades by half in this many first turns' work. */
const HALF_LIFE = 3;
/** After this many half-lives with no gain, it is forgotten. */
const MEMORY = 4;
/** The share of a tactic that gains nothing, beside 1 for one that gains fastest. */
const LEAST_SHARE = 0.06;
/** While the last gain lies in the latter half of the work, least shares shrink to this part. */
const BUSY_PART = 0.2;
/** Once gains are rare, the tactic that has gained most often keeps this share. */
const VETERAN_SHARE = 0.7;
const VETERAN_WINS = 3;

interface Player {
  readonly tactic: Tactic;
  turnWork: number;
  /** Its work so far, each turn's divided by its share at the time. */
  charge: number;
  idleWork: number;
  /** How many of its turns have gained. */
  wins: number;
  /** Fading sums. */
  gain: number;
  work: number;
}

/** Runs a task, and returns the work that it yielded. */
function* metered(task: Task): Task<number> {
  let work = 0;
  try {
    for (let step = task.next(); !step.done; step = task.next()) {
      if (typeof step.value === 'number') work += step.value;
      yield step.value;
    }
  } finally {
    task.return(undefined);
  }
  return work;
}

/**
 * Gives the tactics turns, and the most work to those that have lately gained most for it. It ends
 * when `budget` is spent, or the best solution meets the lower bound, and says whether it does.
 */
export function* takeTurns(
  context: Context,
  incumbent: Incumbent,
  tactics: readonly Tactic[],
  budget: number,
  metrics: Record<string, number>,
): Task<boolean> {
  const bestCost = (): bigint => incumbent.best?.cost ?? 0n;
  const firstTurn = 1000 + TURN_WORK_PER_LITERAL * context.formula.literals.length;
  const halfLife = HALF_LIFE * Math.max(firstTurn, 10 * SLICE);
  const players = tactics.map(
    (tactic): Player => ({
      tactic,
      turnWork: firstTurn,
      charge: 0,
      idleWork: 0,
      wins: 0,
      gain: 0,
      work: 1,
    }),
  );
  let gainedAt = 0;
  for (let spent = 0; bestCost() > context.lowerBound; ) {
    if (spent >= budget) return false;
    const player = players.reduce((one, other) => (other.charge < one.charge ? other : one));
    const { tactic, turnWork } = player;
    const [costBefore, improvementsBefore] = [bestCost(), incumbent.improvements];
    const work = yield* metered(tactic.turn(turnWork));
    const improvements = incumbent.improvements - improvementsBefore;
    // The root keeps one lucky gain from outweighing many steady ones.
    const gain = improvements > 0 ? Math.sqrt(Number(costBefore - bestCost())) : 0;
    const fading = 0.5 ** (work / halfLife);
    player.idleWork = gain > 0 ? 0 : player.idleWork + work;
    player.gain = player.idleWork > MEMORY * halfLife ? 0 : fading * player.gain + gain;
    player.work = fading * player.work + work;
    const fastest = Math.max(...players.map((other) => other.gain / other.work));
    if (gain > 0) player.wins++;
    const mostWins = Math.max(VETERAN_WINS, ...players.map((other) => other.wins));
    const lately = player.gain > 0 ? player.gain / player.work / fastest : 0;
    const earned = Math.max(lately, (VETERAN_SHARE * player.wins) / mostWins);
    spent += work;
    if (gain > 0) gainedAt = spent;
    const isBusy = 2 * gainedAt > spent;
    const least = (tactic.leastShare ?? LEAST_SHARE) * (isBusy ? BUSY_PART : 1);
    // A tactic with nothing to do waits as if it had taken its turn.
    player.charge += (work || turnWork) / Math.max(least, earned);
    player.turnWork = Math.max(firstTurn, Math.min(turnWork * TURN_GROWTH, LONGEST_TURN));
    metrics[`${tactic.name}Gains`] = (metrics[`${tactic.name}Gains`] ?? 0) + improvements;
  }
  return true;
}
