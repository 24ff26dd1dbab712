import { printable, tell } from './terminal.js';

const REDRAW_MILLISECONDS = 200;
const LOG_MILLISECONDS = 5000;

type Draw = ReturnType<typeof import('log-update').createLogUpdate>;

/**
 * Progress on standard error: one line that is redrawn on a terminal, and elsewhere a line every
 * few seconds. A run that ends before the first of these never loads the drawing library.
 */
export class StatusLine {
  private readonly timer: NodeJS.Timeout | undefined;
  private draw: Draw | undefined;
  private isClosed = false;

  constructor(
    private readonly describe: () => string,
    isQuiet = false,
  ) {
    if (isQuiet) return;
    this.timer =
      process.stderr.isTTY && process.env.TERM !== 'dumb'
        ? setInterval(() => void this.redraw(), REDRAW_MILLISECONDS)
        : setInterval(() => tell(describe()), LOG_MILLISECONDS);
    this.timer.unref();
  }

  /** Wipes the line, so that other output can take its place. It comes back by itself. */
  clear(): void {
    this.draw?.clear();
  }

  tell(line: string): void {
    this.clear();
    tell(line);
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.timer);
    this.clear();
  }

  private async redraw(): Promise<void> {
    const { createLogUpdate } = await import('log-update');
    if (this.isClosed) return;
    // Hiding the cursor would install signal handlers that compete with ours.
    this.draw ??= createLogUpdate(process.stderr, { showCursor: true });
    this.draw(printable(this.describe()));
  }
}
