import type { Status } from '@pincer/core';
import type { Ending } from './child.js';
import { isFigure } from './figures.js';
import { Trace } from './trace.js';

const STATUSES = new Map<string, Status>([
  ['OPTIMUM FOUND', 'optimal'],
  ['SATISFIABLE', 'feasible'],
  ['UNSATISFIABLE', 'infeasible'],
  ['UNKNOWN', 'unknown'],
]);

const EXIT_STATUSES = new Map<number | null, Status>([
  [10, 'feasible'],
  [20, 'infeasible'],
  [30, 'optimal'],
]);

/** What a solver has said in the protocol of the SAT Competition and the MaxSAT Evaluation. */
export class Transcript {
  status: Status | undefined;
  cost: string | null = null;
  values: string[] = [];
  readonly trace = new Trace();
  private areValuesOver = false;

  constructor(private readonly limit = Infinity) {}

  read(line: string, seconds: number): void {
    const [, tag, rest = ''] = /^([osv])(?:\s+(.*))?$/.exec(line.trim()) ?? [];
    if (tag === 'v') {
      // A solver may print each solution that it finds. The last one counts.
      if (this.areValuesOver) this.values = [];
      this.values.push(line);
    }
    if (tag !== undefined) this.areValuesOver = tag !== 'v';
    if (tag === 'o' && isFigure(rest.split(/\s/)[0])) {
      this.cost = rest.split(/\s/)[0];
      this.trace.add(seconds, Number(this.cost));
    }
    if (tag !== 's') return;
    const status = STATUSES.get(rest.toUpperCase());
    // A solution may arrive in the grace after the limit, but a proof may not.
    this.status = seconds > this.limit && status !== 'feasible' ? 'unknown' : status;
  }

  /** Takes the solution from a file: `v` lines, or MiniSat's `SAT` and then the literals. */
  readResult(text: string): void {
    const [, literals] = /^\s*SAT\s(.*)$/s.exec(text) ?? [];
    const values = literals ? [`v ${literals.replace(/\s+/g, ' ')}`] : text.match(/^v\s.*$/gm);
    if (values) this.values = values;
  }

  /** With no `s` line, the exit status speaks. */
  end({ wasStopped, exitStatus }: Ending): void {
    if (!wasStopped) this.status ??= EXIT_STATUSES.get(exitStatus);
  }
}
