import type { ProgressPoint } from '@pincer/charts';
import type { RunFacts } from '@pincer/charts/wording';
import type { Format } from '@pincer/problems';
import type { Conflict } from '@pincer/solver';

export type ModelName = 'rota' | 'job-shop' | 'tour';

export interface FileSource {
  readonly file: File;
  readonly format: Format | undefined;
}

export interface ModelSource {
  readonly model: ModelName;
  readonly inputs: unknown;
  /** The counts that say what was read. */
  readonly size: Readonly<Record<string, number>>;
}

export interface Request {
  readonly source: FileSource | ModelSource;
  readonly pipeline: string | undefined;
  readonly timeLimit: number | undefined;
}

export interface Progress {
  readonly type: 'progress';
  /** The run is over once they have a `stoppedBy`. */
  readonly facts: RunFacts;
  /** Spent on solving alone. */
  readonly seconds: number;
  readonly points: readonly ProgressPoint[];
  /** The best solution so far: as data to draw, and as the text of a file. */
  readonly plan?: unknown;
  readonly download?: string;
  readonly conflict?: Conflict | null;
  readonly pipeline?: string;
}

/** The first progress comes once the pipeline is checked and the problem is loaded. */
export type FromSolver =
  Progress | { readonly type: 'warning' | 'error'; readonly message: string };

export type ToSolver = Request | 'stop';
