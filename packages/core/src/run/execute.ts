import { fromEvent, type Observable, type Subscriber } from 'rxjs';
import type { RunEvent } from '../contracts/events.js';
import type { Executor, Job, JobUpdate } from '../contracts/executor.js';
import type { ProofOutput } from '../contracts/proof-log.js';
import type { Result } from '../contracts/result.js';
import { isPincerError, PincerError } from '../errors.js';
import type { Problem } from '../formula/problem.js';
import { checkedPlan, checkFlow } from '../pipeline/flow.js';
import { formatPipeline } from '../pipeline/format.js';
import { inlined } from '../pipeline/inline.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import { limitsOf, type Plan } from '../pipeline/plan.js';
import type { Injection } from '../plugins/injection.js';
import type { Plugin } from '../plugins/plugin.js';
import { Registry } from '../plugins/registry.js';
import { Board } from './board/board.js';
import { LemmaLog } from './board/lemma-log.js';
import { resultOf, standingOf, withCertifiedBound } from './board/standing.js';
import { placementOf } from './remote/lanes.js';
import { RunState } from './run-state.js';
import { asAssignment, asRelaxed, type Flowing } from './schedule/flowing.js';
import { runPlan } from './schedule/run-plan.js';
import type { Scope } from './schedule/scope.js';

export interface Execution extends Omit<Job, 'formula' | 'pipeline'> {
  readonly problem: Problem;
  readonly pipeline: PipelineSource;
  readonly plugins: readonly Plugin[];
  readonly injection?: Injection;
  readonly gap?: number;
  readonly signal?: AbortSignal;
  readonly executor?: Executor;
  readonly proof?: ProofOutput;
  readonly inbound?: Observable<JobUpdate>;
}

function publishGains({ problem, gap }: Execution, board: Board, run: RunState): void {
  const publish = (change: 'solution' | 'bound'): void => {
    const standing = standingOf(problem, board);
    const { best, lowerBound, provedBy = 'core' } = board;
    if (change === 'bound') run.emit({ type: 'bound', lowerBound, provedBy, ...standing });
    else if (best) run.emit({ type: 'solution', solution: best, ...standing });
    if (board.closed) run.stop('proof');
    else if (gap !== undefined && standing.gap !== null && standing.gap <= gap) run.stop('gap');
  };
  board.listen(publish);
  if (board.best) publish('solution');
}

function publishLemmas({ problem }: Execution, board: Board, run: RunState): void {
  const log = new LemmaLog(board);
  board.lemmas = log;
  log.listen(() => {
    const { lowerBound, provedBy = 'core' } = board;
    const lemmas = log.readNew(run);
    if (lemmas.length === 0) return;
    run.emit({ type: 'bound', lowerBound, provedBy, lemmas, ...standingOf(problem, board) });
  });
}

function applyUpdate(update: JobUpdate, board: Board, run: RunState): void {
  if (update.type === 'stop') {
    run.stop('signal');
  } else if (update.type === 'bound') {
    board.prove(update.lowerBound, undefined, update.provedBy);
    board.lemmas?.add(update.lemmas ?? [], run, 'Another thread');
  } else {
    board.adopt(update.solution);
  }
}

/** Free text might be taken for a path or a command. */
function refuseText({ plugins }: Plan): void {
  const user = plugins.find(({ textOption }) => textOption !== undefined);
  if (!user) return;
  const option = `the string option ${user.textOption} of ${user.name}`;
  throw new PincerError('usage', `A job on a queue cannot set ${option}.`);
}

/** Any stage may reach a replacement, so no stage may run where it is missing. */
function usableExecutor({ executor, proof }: Execution, registry: Registry): Executor | undefined {
  const replacements = registry.replacements.filter(({ contract }) => contract !== 'format');
  const isMissing = executor && placementOf(replacements, executor) === 'local';
  if (!executor || isMissing) return undefined;
  return proof ? keepingLoggersLocal(executor, registry) : executor;
}

/** A proof has one writer, so the stages that log stay on this thread. */
function keepingLoggersLocal(executor: Executor, registry: Registry): Executor {
  return {
    get capacity() {
      return executor.capacity;
    },
    refusesText: executor.refusesText,
    place: (name) => (registry.find(name).certifies ? 'local' : executor.place(name)),
    run: (job, inbound) => executor.run(job, inbound),
    close: () => executor.close(),
  };
}

/** Starts a run. It throws at once for a bad pipeline; all else reaches the subscriber. */
export function execute(execution: Execution, subscriber: Subscriber<RunEvent>): void {
  const { problem, input, signal, proof } = execution;
  const registry = new Registry(execution.plugins, execution.injection);
  const executor = usableExecutor(execution, registry);
  const written = checkedPlan(execution.pipeline, registry, asRelaxed(input)?.kind);
  if (execution.refusesText) refuseText(written);
  const plan = inlined(written, registry, problem.formula, proof !== undefined);
  if (plan !== written) checkFlow(plan, asRelaxed(input)?.kind, registry);
  const limits = limitsOf(execution.limits);
  const publish = (event: RunEvent): void => subscriber.next(event);
  const run = new RunState(
    { registry, executor, isTimed: limits.seconds < Infinity, publish },
    limits,
    runPlan,
  );
  const board = new Board(problem.formula, run);
  const scope: Scope = {
    run,
    board,
    budget: run.budget,
    lane: { share: 1 },
    path: '',
    seed: execution.seed,
    feedsAnother: execution.feedsAnother ?? false,
    isReported: true,
    spreadTo: executor,
  };

  const summarise = (value: Flowing): Result =>
    resultOf(problem, board, {
      relaxed: asRelaxed(value),
      stoppedBy: run.stoppedBy ?? 'finished',
      seconds: run.seconds,
      work: run.work,
      pipeline: formatPipeline(plan.source),
      stages: [...run.stages.values()],
    });

  async function runToEnd(): Promise<void> {
    // The subscriber gets its subscription before any plugin runs.
    await undefined;
    if (proof) {
      const { startProof } = await import('../proof/start-proof.js');
      board.proof = startProof(proof, plan, board, run);
    }
    publishGains(execution, board, run);
    if (execution.sharesLemmas) publishLemmas(execution, board, run);
    const start = asAssignment(input);
    if (start) board.check(start, 'start');
    if (signal?.aborted) run.stop('signal');
    if (signal) subscriber.add(fromEvent(signal, 'abort').subscribe(() => run.stop('signal')));
    subscriber.add(
      execution.inbound?.subscribe((update) => run.guard(() => applyUpdate(update, board, run))),
    );
    const value = await run.budget.perform(runPlan(plan, scope, input));
    run.stoppedBy ??= run.budget.stoppedBy;
    await Promise.all(run.draining);
    if (run.fault) throw run.fault.error;
    board.checkClaims();
    const certified = board.proof?.certificate.conclude();
    run.emit({ type: 'result', result: withCertifiedBound(summarise(value), problem, certified) });
    subscriber.complete();
  }

  subscriber.add(() => run.stop('signal'));
  runToEnd().catch((error: unknown) => {
    if (isPincerError(error, 'unsound')) {
      board.forgetBounds();
      run.stoppedBy = 'finished';
      error.result = summarise(undefined);
    }
    subscriber.error(error);
  });
}
