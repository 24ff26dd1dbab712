import { type Assignment, type Context, Meter, type Random, type Task } from '@pincer/core';
import { indexClauses } from './clause-index.js';
import { Decisions, everyLiteral, strongLiterals } from './decisions.js';
import { Neighbourhood } from './neighbourhood.js';
import { Obstacles } from './obstacles.js';

const MOST_RANGES = 3;

/** A way to choose the part of a solution that a large neighbourhood search solves anew. */
export interface Relaxation {
  readonly name: string;
  readonly firstSize: number;
  /** `seeds` are false soft clauses. The neighbourhood grows with `size`, and lasts until the next. */
  relax(solution: Assignment, seeds: readonly number[], size: number): Task<Neighbourhood>;
}

/** Some runs of consecutive decisions: an encoding numbers those of one row or day together. */
function ranges(variables: Int32Array, count: number, random: Random): Set<number> {
  const chosen = new Set<number>();
  const rangeCount = 1 + random.below(MOST_RANGES);
  const length = Math.min(count / rangeCount, variables.length);
  for (let range = 0; range < rangeCount && length > 0; range++) {
    const first = random.below(variables.length);
    for (let i = 0; i < length; i++) chosen.add(variables[(first + i) % variables.length]);
  }
  return chosen;
}

export function* relaxationsOf({ formula, random }: Context): Task<Relaxation[]> {
  const meter = new Meter();
  const index = yield* indexClauses(formula);
  const neighbourhood = new Neighbourhood(index);
  const obstacles = new Obstacles(index, meter, random);
  const choices = new Decisions(index, yield* strongLiterals(formula), meter);
  const inputs = new Decisions(index, everyLiteral(formula), meter);
  const retracting = (
    name: string,
    decisions: Decisions,
    choose: (solution: Assignment, seeds: readonly number[], size: number) => Iterable<number>,
  ): Relaxation => ({
    name,
    firstSize: 15,
    *relax(solution, seeds, size) {
      yield* decisions.moveTo(solution);
      neighbourhood.begin(solution);
      neighbourhood.freeAll(decisions.retract(choose(solution, seeds, size)), random);
      neighbourhood.work += meter.take();
      return neighbourhood;
    },
  });
  const local: Relaxation = {
    name: 'local',
    firstSize: Math.min(formula.variableCount / 10, 300),
    *relax(solution, seeds, size) {
      neighbourhood.begin(solution);
      for (const seed of seeds) {
        neighbourhood.grow(seed, size, random);
        yield 0;
      }
      return neighbourhood;
    },
  };
  return [
    retracting('choices', choices, (...wanted) => obstacles.find(choices, ...wanted)),
    retracting('ranges', choices, (_solution, _seeds, size) =>
      ranges(choices.list(), size, random),
    ),
    retracting('inputs', inputs, (...wanted) => obstacles.find(inputs, ...wanted)),
    local,
  ];
}
