import { type Executor, isPincerError, type Problem } from '@pincer/core';
import { loadProblem } from '../io/input.js';
import { uptime } from '../io/interrupt.js';
import { failure } from './check.js';
import type { Instance } from './instances.js';
import type { Entry, Plan } from './plan.js';
import type { Measurement } from './results-file.js';
import { runCommand } from './run-command.js';
import { runJob } from './run-job.js';
import { runOutside } from './run-outside.js';
import type { Trial } from './trial.js';

export interface RunnerSettings extends Pick<Plan, 'timeLimit' | 'workLimit'> {
  readonly executor: Executor;
  readonly isQueued: boolean;
  readonly modules: readonly string[];
  readonly signal: AbortSignal;
  warn(message: string): void;
}

interface Reading {
  readonly problem: Problem;
  readonly readSeconds: number;
}

/** Measures entries, which may overlap. Neighbouring entries on one file share its reading. */
export class Runner {
  private latest: { instance: Instance; reading: Promise<Reading> } | undefined;

  constructor(private readonly settings: RunnerSettings) {}

  async measure({ instance, contestant, identity }: Entry): Promise<Measurement> {
    const { executor, modules, timeLimit, workLimit, signal } = this.settings;
    let reading: Reading;
    try {
      reading = await this.read(instance);
    } catch (error) {
      if (!isPincerError(error)) throw error;
      return failure(`The file cannot be read: ${error.message}`, 0);
    }
    signal.throwIfAborted();
    const warn = (message: string): void => this.settings.warn(`${instance.name}: ${message}`);
    const { seed } = identity;
    const trial: Trial = { instance, ...reading, seed, timeLimit, workLimit, signal, warn };
    if ('command' in contestant) return runOutside(contestant.command, trial);
    const { threads } = contestant;
    // A job carries only the formula, and the search for a cycle wants the graph.
    const needsGraph = reading.problem.kind === 'hamiltonian' && !this.settings.isQueued;
    if (threads === undefined && !needsGraph) return runJob(contestant.pipeline, trial, executor);
    return runCommand(contestant.pipeline, trial, { threads: threads ?? 1, modules });
  }

  /** Files are read one at a time, so that none is charged for another's reading. */
  private read(instance: Instance): Promise<Reading> {
    if (this.latest?.instance === instance) return this.latest.reading;
    const reading = Promise.allSettled([this.latest?.reading]).then(async () => {
      const startedAt = uptime();
      const problem = await loadProblem(instance.path, {
        ...instance,
        plugin: this.settings.modules,
        signal: this.settings.signal,
        onWarning: (message) => this.settings.warn(message),
      });
      return { problem, readSeconds: uptime() - startedAt };
    });
    this.latest = { instance, reading };
    return reading;
  }
}
