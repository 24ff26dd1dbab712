import { ProgressTrace } from '@pincer/charts/trace';
import type { RunEvent } from '@pincer/core';
import { writeAtomically } from '../io/output-file.js';
import type { Answer } from './answer.js';

/** How often a plugin improved each side. */
export interface Contribution {
  solutions: number;
  bounds: number;
}

export interface RunHistory {
  readonly trace: ProgressTrace;
  readonly contributions: ReadonlyMap<string, Contribution>;
}

/** Watches a run for `--report`. The drawing libraries load only once the run is over. */
export class Report implements RunHistory {
  readonly trace = new ProgressTrace();
  readonly contributions = new Map<string, Contribution>();

  constructor(
    private readonly path: string,
    private readonly title: string,
  ) {}

  receive(event: RunEvent, readSeconds: number): void {
    this.trace.add(event, readSeconds);
    if (event.type === 'solution') this.credit(event.solution.foundBy, 'solutions');
    if (event.type === 'bound') this.credit(event.provedBy, 'bounds');
  }

  async save(answer: Answer, warnings: Iterable<string>, fault: Error | undefined): Promise<void> {
    const { reportPage } = await import('../pages/index.js');
    const alerts = Array.from(warnings, (warning) => `Warning: ${warning}`);
    if (fault) alerts.unshift(fault.message);
    await writeAtomically(this.path, reportPage(this.title, answer, this, alerts));
  }

  private credit(plugin: string, side: keyof Contribution): void {
    const contribution = this.contributions.get(plugin) ?? { solutions: 0, bounds: 0 };
    contribution[side]++;
    this.contributions.set(plugin, contribution);
  }
}
