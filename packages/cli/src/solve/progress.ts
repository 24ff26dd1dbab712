import type { RunEvent, Standing } from '@pincer/core';
import { atUptime, uptime } from '../io/interrupt.js';
import { StatusLine } from '../io/status-line.js';
import { isDecision, objectiveName, percent } from '../wording.js';

const HINT_SECONDS = 1;
const MOST_WARNINGS_KEPT = 100;

/** Tells the user how a run is going, on standard error. */
export class Progress {
  /** The kind of problem, once it has been read. */
  kind: string | undefined;
  readonly line: StatusLine;
  /** The first distinct warnings, for the report. */
  readonly warnings = new Set<string>();
  private standing: Standing | undefined;
  private readonly cancelHint: (() => void) | undefined;

  constructor({ isQuiet, hasLimit }: { isQuiet: boolean; hasLimit: boolean }) {
    this.line = new StatusLine(() => this.describe(), isQuiet);
    if (isQuiet || hasLimit) return;
    this.cancelHint = atUptime(HINT_SECONDS, () =>
      this.line.tell('No limit is set. Ctrl-C stops the run and prints the best answer so far.'),
    );
  }

  warn(message: string): void {
    if (this.warnings.size < MOST_WARNINGS_KEPT) this.warnings.add(message);
    this.line.tell(`warning: ${message}`);
  }

  receive(event: RunEvent): void {
    if (event.type === 'warning') this.warn(event.message);
    if (event.type === 'warning' && event.stack) this.line.tell(event.stack);
    if (event.type === 'solution' || event.type === 'bound') this.standing = event;
  }

  close(): void {
    this.cancelHint?.();
    this.line.close();
  }

  private describe(): string {
    const time = `${uptime().toFixed(1)} s`;
    if (this.kind === undefined) return `${time}  reading`;
    if (!this.standing || isDecision(this.kind)) return `${time}  searching`;
    const { exact, gap } = this.standing;
    const best = `${objectiveName(this.kind)} ${exact.objective ?? '-'}`;
    return `${time}  ${best}  bound ${exact.bound ?? '-'}  gap ${gap === null ? '-' : percent(gap)}`;
  }
}
