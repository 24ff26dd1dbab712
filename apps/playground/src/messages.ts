import type { ProgressPoint } from '@pincer/charts';
import type { Standing } from '@pincer/core';
import type { Format } from '@pincer/problems';

export interface Request {
  readonly file: File;
  readonly format: Format | undefined;
  readonly pipeline: string | undefined;
  readonly timeLimit: number | undefined;
}

/** A small graph with an answer marked on it. */
export interface Picture {
  readonly labels: readonly string[];
  readonly sides: readonly number[];
  readonly edges: readonly { source: number; target: number; isMarked: boolean }[];
  readonly caption: string;
}

export interface Progress extends Pick<Standing, 'exact' | 'gap'> {
  readonly type: 'progress';
  readonly points: readonly ProgressPoint[];
  /** The best answer so far, as a file that `pincer verify` reads. */
  readonly answer: string;
  readonly picture: Picture | undefined;
}

export type FromSolver =
  | Progress
  | { readonly type: 'note' | 'error'; readonly message: string }
  | { readonly type: 'done'; readonly status: string };

export type ToSolver = Request | 'stop';
