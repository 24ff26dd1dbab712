import { statSync } from 'node:fs';
import { messageOf } from '@pincer/core';
import { writeAtomically } from '../io/output-file.js';
import { isJsonSolution } from '../io/solution-file.js';
import { tell } from '../io/terminal.js';
import type { Answer, Snapshot } from './answer.js';
import { competitionForm, jsonForm } from './forms.js';

/** A save waits this many times as long as the last one took, within the two limits below. */
const PAUSE_RATIO = 10;
const SHORTEST_PAUSE_MILLISECONDS = 250;
const LONGEST_PAUSE_MILLISECONDS = 1000;

/** Keeps the `--solution` file close behind the best solution, so that a kill loses little. */
export class SolutionSaver {
  /** A device or a pipe cannot be replaced, so it gets the final answer alone. */
  readonly isStream: boolean;
  private unsaved: (() => Snapshot) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private saving: Promise<void> | undefined;
  private pause = SHORTEST_PAUSE_MILLISECONDS;
  private hasWarned = false;

  constructor(
    private readonly path: string,
    private readonly warn: (message: string) => void,
  ) {
    this.isStream = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  }

  /** Most improvements are overtaken before their turn, so `snapshot` is called only to save. */
  improve(snapshot: () => Snapshot): void {
    if (this.isStream) return;
    this.unsaved = snapshot;
    this.schedule();
  }

  /** Saves the final answer. With none, as after a fault, it saves the last improvement. */
  async finish(answer?: Answer): Promise<void> {
    await this.saving;
    clearTimeout(this.timer);
    if (answer?.assignment === null) tell(`There is no solution, so ${this.path} was not written.`);
    else if (answer) await this.write(answer);
    else await this.saveLatest();
  }

  private schedule(): void {
    if (this.timer || !this.unsaved) return;
    this.timer = setTimeout(() => {
      this.saving = this.saveLatest().then(() => {
        this.timer = undefined;
        this.schedule();
      });
    }, this.pause);
  }

  /** A full disk must not end the run, so a failure is told once and the save is tried again. */
  private async saveLatest(): Promise<void> {
    const snapshot = this.unsaved;
    if (!snapshot) return;
    const startedAt = performance.now();
    try {
      await this.write(snapshot());
      if (this.unsaved === snapshot) this.unsaved = undefined;
    } catch (error) {
      if (!this.hasWarned) this.warn(messageOf(error));
      this.hasWarned = true;
    }
    const earned = PAUSE_RATIO * (performance.now() - startedAt);
    this.pause = Math.min(
      Math.max(earned, SHORTEST_PAUSE_MILLISECONDS),
      LONGEST_PAUSE_MILLISECONDS,
    );
  }

  private write(answer: Snapshot): Promise<void> {
    const isJson = isJsonSolution(this.path, answer.kind);
    return writeAtomically(this.path, `${isJson ? jsonForm(answer) : competitionForm(answer)}\n`);
  }
}
