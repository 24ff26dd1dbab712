import {
  type Assignment,
  type Context,
  type Formula,
  type Lanes,
  literalOf,
  negate,
  SLICE,
  type SubproblemLane,
  satisfyingValue,
  softCostOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { emptyLike, FALSE, rewrite, TRUE } from '../../simplify/rewrite.js';
import { cubeSearch, cutoffOf } from './cutoff.js';
import type { Cube, TreeSearch } from './tree-search.js';

/** A proof that takes less than this is over before another thread could start. */
const SOLO_WORK = 50 * SLICE;
/** Cubes differ greatly in size, so it takes many to keep every lane busy to the end. */
const CUBES_PER_LANE = 16;
/** With fewer nodes than this in the solo work, a tree is likely small, and its top is much of it. */
const FEW_NODES = 20;
const COSTLY_CUBES_PER_LANE = 8;

interface Settings {
  readonly bounder: string | undefined;
  readonly cutoff: bigint | undefined;
}

/** Searches as usual for a while, and then only down to the cubes. No work is thrown away. */
function* findCubes(search: TreeSearch, laneCount: number): Task {
  const task = search.run(Infinity);
  try {
    let work = 0;
    for (let step = task.next(); !step.done; step = task.next()) {
      if (typeof step.value === 'number') work += step.value;
      if (work >= SOLO_WORK && search.cubeDepth === Infinity) {
        const perLane = search.nodes < FEW_NODES ? COSTLY_CUBES_PER_LANE : CUBES_PER_LANE;
        search.cubeDepth = Math.ceil(Math.log2(perLane * laneCount));
      }
      yield step.value;
    }
  } finally {
    task.return(false);
  }
}

/** The formula on the variables that a cube leaves free. An assignment costs the same in both. */
function* restrictTo(
  formula: Formula,
  { literals }: Cube,
): Task<{ restricted: Formula; lift(assignment: Assignment): Assignment }> {
  const substitution = new Int32Array(2 * formula.variableCount);
  const fixed = new Uint8Array(formula.variableCount);
  for (const literal of literals) {
    substitution[literal] = TRUE;
    substitution[negate(literal)] = FALSE;
    fixed[variableOf(literal)] = satisfyingValue(literal);
  }
  const free: number[] = [];
  for (let variable = 0; variable < formula.variableCount; variable++) {
    if (substitution[literalOf(variable)] < 0) continue;
    substitution[literalOf(variable)] = literalOf(free.length);
    substitution[literalOf(variable, true)] = literalOf(free.length, true);
    free.push(variable);
  }
  const lift = (assignment: Assignment): Assignment => {
    const whole = fixed.slice();
    for (const [index, variable] of free.entries()) whole[variable] = assignment[index];
    return whole;
  };
  const into = emptyLike(formula, free.length);
  return { restricted: yield* rewrite(formula, { substitution, into }), lift };
}

/**
 * Some best solution below the cutoff, if there is one, lies in a cube. So the least of the cubes'
 * bounds holds for the formula, and a cube's bound rises only by a result for that cube.
 */
class Conquest {
  /** Lowest bound first, which is likely the hardest. */
  private readonly waiting: Cube[];
  private readonly open: Set<Cube>;

  constructor(
    private readonly context: Context,
    cubes: readonly Cube[],
    private readonly settings: Settings,
  ) {
    this.waiting = cubes.toSorted((a, b) => Number(a.bound - b.bound));
    this.open = new Set(cubes);
  }

  private get cutoff(): bigint | undefined {
    return cutoffOf(this.context, this.settings.cutoff);
  }

  /** Handing over takes time, so other lanes get the few hard cubes, and this thread the many easy. */
  *work(lane: SubproblemLane): Task {
    while (this.waiting.length > 0) {
      const cube = (lane.isHere ? this.waiting.pop() : this.waiting.shift()) as Cube;
      let isOutdated = true;
      while (isOutdated && !this.isClosed(cube)) isOutdated = yield* this.solve(cube, lane);
      if (this.isClosed(cube)) this.open.delete(cube);
      this.publish();
    }
  }

  private isClosed(cube: Cube): boolean {
    const { cutoff } = this;
    return !this.open.has(cube) || (cutoff !== undefined && cube.bound >= cutoff);
  }

  /** A better solution from outside the cube ends the solve, which is worth repeating: returns true. */
  private *solve(cube: Cube, lane: SubproblemLane): Task<boolean> {
    const { restricted, lift } = yield* restrictTo(this.context.formula, cube);
    let known = this.cutoff;
    let wasOutdated = false;
    const isOutdated = (): boolean => {
      wasOutdated ||= this.cutoff !== known;
      return wasOutdated;
    };
    const { status, lowerBound } = yield* lane.solve({
      formula: restricted,
      pipeline: cubeSearch(this.settings.bounder, known),
      link: {
        kind: 'restriction',
        offset: 0n,
        lift(assignment) {
          const cost = softCostOf(restricted, assignment);
          if (known === undefined || cost < known) known = cost;
          return lift(assignment);
        },
      },
      isOutdated,
    });
    if (status === 'infeasible') this.open.delete(cube);
    else if (lowerBound > cube.bound) cube.bound = lowerBound;
    return isOutdated();
  }

  private publish(): void {
    let least: bigint | undefined;
    for (const { bound } of this.open) if (least === undefined || bound < least) least = bound;
    this.context.note({ openCubes: this.open.size });
    this.context.prove(least ?? 'infeasible', this.cutoff);
  }
}

/** Splits the rest of a search into cubes, which the lanes take as they come free. */
export function* cubeAndConquer(
  context: Context,
  search: TreeSearch,
  lanes: Lanes,
  settings: Settings,
): Task {
  yield* findCubes(search, lanes.count);
  const { cubes } = search;
  if (cubes.length === 0) return;
  context.note({ cubes: cubes.length, openCubes: cubes.length, lanes: lanes.count });
  const conquest = new Conquest(context, cubes, settings);
  yield* lanes.run((lane) => conquest.work(lane));
}
