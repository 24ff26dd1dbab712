import type { FromSolver, Request, ToSolver } from './messages.js';
import { RunView } from './view.js';

/** A solver that has not answered a stop by then is ended. Its last progress stays on the page. */
const STOP_GRACE_MILLISECONDS = 3000;
const CLOCK_MILLISECONDS = 100;

/** One run, on a Web Worker of its own, so that the page never waits for the solver. */
export class Session {
  answer: string | undefined;
  isRunning = true;
  private readonly worker = new Worker(new URL('./solver-worker.ts', import.meta.url), {
    type: 'module',
  });
  private readonly view: RunView;
  private readonly clock: number;

  constructor(
    request: Request,
    private readonly onChange: () => void,
  ) {
    this.view = new RunView(request.file.name);
    this.view.showStatus('solving');
    const startedAt = performance.now();
    const showTime = (): void => this.view.showSeconds((performance.now() - startedAt) / 1000);
    this.clock = setInterval(showTime, CLOCK_MILLISECONDS);
    this.worker.onmessage = ({ data }: MessageEvent<FromSolver>) => this.receive(data);
    this.worker.onerror = ({ message }) =>
      this.receive({ type: 'error', message: `The solver crashed: ${message}` });
    this.send(request);
  }

  stop(): void {
    this.send('stop');
    setTimeout(() => this.end('stopped'), STOP_GRACE_MILLISECONDS);
  }

  end(status: string): void {
    if (!this.isRunning) return;
    this.isRunning = false;
    this.worker.terminate();
    clearInterval(this.clock);
    this.view.showStatus(status);
    this.onChange();
  }

  private send(message: ToSolver): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromSolver): void {
    if (!this.isRunning) return;
    if (message.type === 'progress') {
      this.answer = message.answer;
      this.view.showProgress(message);
      this.onChange();
    } else if (message.type === 'done') {
      this.end(message.status);
    } else if (message.type === 'note') {
      this.view.showNote(message.message);
    } else {
      this.view.showError(message.message);
      this.end('error');
    }
  }
}
