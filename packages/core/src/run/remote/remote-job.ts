import { Observable, Subject, type Subscription } from 'rxjs';
import type { Lemma } from '../../contracts/context.js';
import type { RunEvent } from '../../contracts/events.js';
import type { Executor, JobUpdate, StageValue } from '../../contracts/executor.js';
import type { Result, StageReport } from '../../contracts/result.js';
import { isPincerError, messageOf } from '../../errors.js';
import { formatPipeline } from '../../pipeline/format.js';
import type { Plan } from '../../pipeline/plan.js';
import { deriveSeed } from '../../random.js';
import { waitAtMost } from '../../tasks/drive.js';
import type { Board } from '../board/board.js';
import type { Scope } from '../schedule/scope.js';

/** How long a job that was told to stop may take to send its last answer. */
const GRACE_SECONDS = 0.2;
/** How long a run that has no answer at its time limit waits for a worker that is still starting. */
const LATE_START_SECONDS = 1.5;

/** What a board holds now, and each later gain. */
function updatesOf(board: Board, own: Observable<JobUpdate>): Observable<JobUpdate> {
  return new Observable((subscriber) => {
    const send = (change: 'solution' | 'bound'): void => {
      const { best, lowerBound, provedBy } = board;
      if (change === 'solution' && best) subscriber.next({ type: 'solution', solution: best });
      if (change === 'bound' && provedBy) subscriber.next({ type: 'bound', lowerBound, provedBy });
    };
    send('solution');
    send('bound');
    subscriber.add(board.listen(send));
    subscriber.add(own.subscribe(subscriber));
  });
}

/** A part of the pipeline that runs on an executor and shares this thread's board. */
export class RemoteJob {
  hasStarted = false;
  isOver = false;
  /** The executor could not take the job at all, so it is worth running here. */
  wasUnavailable = false;
  result: Result | undefined;
  readonly ended: Promise<void>;
  private readonly updates = new Subject<JobUpdate>();
  private readonly running = new Map<string, StageReport>();
  private readonly subscription: Subscription;

  constructor(
    private readonly plan: Plan,
    private readonly scope: Scope,
    executor: Executor,
    input: StageValue | undefined,
  ) {
    const { run, board, budget, feedsAnother } = scope;
    const seed = deriveSeed(scope.seed, scope.path);
    const limits = budget.remaining;
    const job = {
      formula: board.formula,
      pipeline: plan.source,
      input,
      seed,
      limits,
      feedsAnother,
      sharesLemmas: board.lemmas !== undefined,
    };
    this.subscription = executor.run(job, updatesOf(board, this.updates)).subscribe({
      next: (event) => run.guard(() => this.receive(event)),
      error: (error: unknown) => run.guard(() => this.fail(error)),
    });
    this.ended = new Promise((resolve) => {
      this.subscription.add(() => {
        this.isOver = true;
        this.endStages({ outcome: 'stopped' });
        resolve();
      });
    });
  }

  /**
   * Asks for the job's last answer, and abandons the job if that does not come soon. A job that
   * has not started is dropped, unless it may start late: its own time limit then ends it.
   */
  stop(mayStartLate: boolean): void {
    if (!this.hasStarted && !mayStartLate) this.subscription.unsubscribe();
    if (this.isOver) return;
    if (this.hasStarted) this.updates.next({ type: 'stop' });
    const { draining } = this.scope.run;
    const patience = this.hasStarted ? GRACE_SECONDS : LATE_START_SECONDS;
    const drained = waitAtMost(this.ended, patience).then(() => {
      this.subscription.unsubscribe();
      draining.delete(drained);
    });
    draining.add(drained);
  }

  private receive(event: RunEvent): void {
    const { run, board, path } = this.scope;
    this.hasStarted = true;
    if (event.type === 'result') {
      this.result = event.result;
      // The result repeats the job's gains, in case the network dropped their events.
      const { status, solution, lowerBound, provedBy } = event.result;
      if (solution) board.adopt(solution);
      board.prove(status === 'infeasible' ? status : lowerBound, undefined, provedBy ?? 'core');
    } else if (event.type === 'solution') {
      board.adopt(event.solution);
    } else if (event.type === 'bound') {
      board.prove(event.lowerBound, undefined, event.provedBy);
      if (event.lemmas) this.exchange(event.lemmas);
    } else if (event.type === 'warning') {
      run.warn(event.message, event.stack);
    } else {
      const stage = { ...event.stage, id: `${path}/${event.stage.id}` };
      if (event.type === 'stage-ended') this.running.delete(stage.id);
      else this.running.set(stage.id, stage);
      run.emit({ type: event.type, stage });
    }
  }

  /** Only a job that sends lemmas has a use for those of others, so they go back as its answer. */
  private exchange(received: readonly Lemma[]): void {
    const { lemmas: log, lowerBound, provedBy = 'core' } = this.scope.board;
    log?.add(received, this, formatPipeline(this.plan.source));
    const lemmas = log?.readNew(this) ?? [];
    if (lemmas.length > 0) this.updates.next({ type: 'bound', lowerBound, provedBy, lemmas });
  }

  private fail(error: unknown): void {
    if (isPincerError(error, 'unsound')) throw error;
    const message = messageOf(error);
    this.endStages({ outcome: 'failed', message });
    this.wasUnavailable = isPincerError(error, 'unavailable');
    const lead = this.wasUnavailable
      ? 'Going on locally'
      : `${formatPipeline(this.plan.source)} failed`;
    this.scope.run.warn(`${lead}: ${message}`);
  }

  private endStages(ending: Pick<StageReport, 'outcome' | 'message'>): void {
    for (const stage of this.running.values()) {
      this.scope.run.emit({ type: 'stage-ended', stage: { ...stage, ...ending } });
    }
    this.running.clear();
  }
}
