import type { Executor } from '../../contracts/executor.js';
import type { Plan } from '../../pipeline/plan.js';
import { limitsOf } from '../../pipeline/plan.js';
import { Budget } from '../../tasks/budget.js';
import { rest } from '../../tasks/drive.js';
import { supervise } from '../../tasks/supervise.js';
import type { Task } from '../../tasks/task.js';
import { LemmaLog } from '../board/lemma-log.js';
import { type Flowing, fallback } from '../schedule/flowing.js';
import { interleave } from '../schedule/interleave.js';
import { childScope, type Scope } from '../schedule/scope.js';
import { dealLanes, type LanePlan, portablePart } from './lanes.js';
import { RemoteJob } from './remote-job.js';

/** An easy formula is solved in this time, and so never pays for starting a thread. */
const SOLO_SECONDS = 0.1;

/** Runs a lane on the executor. Until that has begun, this thread stands in where it may. */
function* runElsewhere(
  { plan, placement, isSpare }: LanePlan,
  scope: Scope,
  executor: Executor,
  input: Flowing,
): Task<Flowing> {
  const { run } = scope;
  let job: RemoteJob | undefined;
  const launch = (): RemoteJob => {
    job ??= new RemoteJob(plan, scope, executor, input);
    return job;
  };
  const standIn = isSpare ? undefined : portablePart(plan, executor);
  const launchesAt = placement === 'anywhere' ? SOLO_SECONDS : 0;
  try {
    if (isSpare) yield* rest(launchesAt - run.seconds);
    if (standIn) {
      const budget = new Budget(limitsOf(), scope.budget);
      const isWhole = standIn === plan;
      const isRelieved = ({ hasStarted, isOver }: RemoteJob): boolean =>
        hasStarted || (isOver && !isWhole);
      const shouldStop = (): boolean => run.seconds >= launchesAt && isRelieved(launch());
      shouldStop();
      const ending = yield* supervise(run.runPlan(standIn, scope, input), { budget, shouldStop });
      if (ending && isWhole) return ending.value;
    }
    const running = launch();
    while (!running.isOver) yield running.ended;
    if (running.wasUnavailable && !isSpare) return yield* scope.run.runPlan(plan, scope, input);
    if (!isSpare) yield running.result?.work ?? 0;
    return running.result?.relaxed ?? fallback(scope, input);
  } finally {
    const isOnlyHope = !standIn && !isSpare && !scope.board.best && !scope.board.closed;
    job?.stop(isOnlyHope && run.budget.stoppedBy === 'time');
  }
}

/** Runs the branches of a plan on all the executor's threads, with copies on the spare ones. */
export function* spread(
  plan: Plan,
  outer: Scope,
  executor: Executor,
  input: Flowing,
): Task<Flowing> {
  let value: Flowing;
  function* runLane(lanePlan: LanePlan, scope: Scope): Task {
    const output = yield* lanePlan.placement === 'local'
      ? scope.run.runPlan(lanePlan.plan, scope, input)
      : runElsewhere(lanePlan, scope, executor, input);
    if (!lanePlan.isSpare) value = output;
  }
  const lanes = dealLanes(
    plan.kind === 'parallel' ? plan.children : [plan],
    executor,
    outer.board.formula,
  );
  // A proof has no derivation of what another thread has learnt.
  if (lanes.length > 1 && !outer.board.proof) outer.board.lemmas ??= new LemmaLog(outer.board);
  const freeLanes = executor.capacity - lanes.filter((one) => one.placement !== 'local').length;
  const branches = lanes.map((lanePlan, index) => {
    const lane = { share: 1 };
    const scope = childScope(outer, index, {
      lane,
      spreadTo: undefined,
      freeLanes,
    });
    return { lane, isSpare: lanePlan.isSpare, task: runLane(lanePlan, scope) };
  });
  const budget = new Budget(limitsOf(), outer.budget);
  const all = interleave(branches, { byClock: true, overlapsWaits: true });
  yield* supervise(all, { budget, shouldStop: () => outer.board.closed });
  return plan.kind === 'parallel' ? fallback(outer, input) : (value ?? fallback(outer, input));
}
