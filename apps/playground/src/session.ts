import type { FromSolver, Progress, Request, ToSolver } from './messages.js';
import type { RunView } from './view.js';

/** A solver that has not answered a stop by then is ended. Its last progress stays on the page. */
const STOP_GRACE_MILLISECONDS = 3000;
const CLOCK_MILLISECONDS = 100;

/** One run, on a Web Worker of its own, so that the page never waits for the solver. */
export class Session {
  isRunning = true;
  private readonly worker = new Worker(new URL('./worker/solver-worker.ts', import.meta.url), {
    type: 'module',
  });
  private readonly createdAt = performance.now();
  private readonly warnings = new Set<string>();
  private latest: Progress | undefined;
  private clock: number | undefined;

  constructor(
    request: Request,
    private readonly view: RunView,
    private readonly onChange: () => void,
  ) {
    view.showError(undefined);
    view.showActivity('loading');
    this.worker.onmessage = ({ data }: MessageEvent<FromSolver>) => this.receive(data);
    this.worker.onerror = ({ message = 'it could not be loaded' }) =>
      this.receive({ type: 'error', message: `The solver crashed: ${message}` });
    this.send(request);
  }

  stop(): void {
    if (this.latest) {
      this.send('stop');
      setTimeout(() => this.cutShort(), STOP_GRACE_MILLISECONDS);
    } else {
      this.end();
    }
  }

  end(): void {
    if (!this.isRunning) return;
    this.isRunning = false;
    this.worker.terminate();
    clearInterval(this.clock);
    this.view.showActivity(undefined);
    this.onChange();
  }

  private cutShort(): void {
    if (!this.isRunning || !this.latest) return;
    this.view.showProgress({
      ...this.latest,
      facts: { ...this.latest.facts, stoppedBy: 'signal' },
    });
    this.end();
  }

  private send(message: ToSolver): void {
    this.worker.postMessage(message);
  }

  /** Until now the last run's answer stayed on the page, so a typo in the pipeline cannot cost it. */
  private beginSolving(): void {
    const { view } = this;
    const startedAt = performance.now();
    const showTime = (): void => view.showSeconds((performance.now() - startedAt) / 1000);
    this.clock = setInterval(showTime, CLOCK_MILLISECONDS);
    view.showLoadSeconds((startedAt - this.createdAt) / 1000);
    view.showWarnings(this.warnings);
    view.showActivity('solving');
  }

  private receive(message: FromSolver): void {
    if (!this.isRunning) return;
    if (message.type === 'progress') {
      if (!this.latest) this.beginSolving();
      this.latest = message;
      this.view.showProgress(message);
      this.onChange();
      if (!message.facts.stoppedBy) return;
      this.view.showSeconds(message.seconds);
      this.end();
    } else if (message.type === 'warning') {
      this.warnings.add(message.message);
      if (this.latest) this.view.showWarnings(this.warnings);
    } else {
      this.view.showError(message.message);
      this.end();
    }
  }
}
