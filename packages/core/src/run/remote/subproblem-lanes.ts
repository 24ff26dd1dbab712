import type { Executor } from '../../contracts/executor.js';
import type { LaneSubproblem, Lanes, SubproblemLane } from '../../contracts/lanes.js';
import type { Result } from '../../contracts/result.js';
import type { NamedPlugin } from '../../pipeline/plan.js';
import { deriveSeed } from '../../random.js';
import { rest } from '../../tasks/drive.js';
import type { Task } from '../../tasks/task.js';
import { type Branch, interleave } from '../schedule/interleave.js';
import type { Scope } from '../schedule/scope.js';
import { solveChild } from '../schedule/solve-child.js';
import { placementOf } from './lanes.js';
import { solveElsewhere } from './solve-elsewhere.js';

/** Handing a job over costs more than this thread needs for an easy one. */
const SOLO_SECONDS = 0.005;

/** The stage that the lanes work for. */
interface Owner {
  readonly name: string;
  onSolved(): void;
}

/** Up to `most` lanes for subproblems that need these plugins. One that fails elsewhere is solved here. */
export function openLanes(
  plugins: readonly NamedPlugin[],
  outer: Scope,
  most: number,
  owner?: Owner,
): Lanes {
  const { run } = outer;
  const { executor } = run.settings;
  const placement = executor ? placementOf(plugins, executor) : 'local';
  const count = placement === 'local' ? 1 : Math.max(1, most);
  let started = 0;

  function* runLane(work: (lane: SubproblemLane) => Task, elsewhere?: Executor): Task {
    // Work done elsewhere is yielded late, so that a stage that is then ended has had its result.
    let owed = 0;
    function* solve(subproblem: LaneSubproblem): Task<Result> {
      const { link } = subproblem;
      const connection = link && owner && { link, creditTo: owner.name };
      const scope = { ...outer, seed: deriveSeed(outer.seed, `${started++}`) };
      if (owed > 0) yield owed;
      const remote = elsewhere && (yield* solveElsewhere(subproblem, scope, elsewhere, connection));
      owed = remote?.work ?? 0;
      const result = remote ?? (yield* solveChild(subproblem, scope, connection));
      owner?.onSolved();
      return result;
    }
    yield* work({ isHere: !elsewhere, solve });
    if (owed > 0) yield owed;
  }

  function* runAll(work: (lane: SubproblemLane) => Task): Task {
    if (placement === 'local') return yield* runLane(work);
    let endSolo = (): void => {};
    const soloEnded = new Promise<void>((resolve) => {
      endSolo = resolve;
    });
    function* runHere(): Task {
      yield* runLane(work);
      endSolo();
    }
    function* runElsewhere(): Task {
      if (placement === 'anywhere') yield* rest(SOLO_SECONDS, soloEnded);
      yield* runLane(work, executor);
    }
    const branches = Array.from({ length: count }, (_, lane): Branch => {
      const isHere = lane === 0 && placement === 'anywhere';
      return { lane: { share: 1 }, task: isHere ? runHere() : runElsewhere() };
    });
    yield* interleave(branches, { byClock: true, overlapsWaits: true });
  }

  return { count, run: runAll };
}
