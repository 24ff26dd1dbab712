import type { SolveOptions } from '@pincer/solver';
import type { Observable } from 'rxjs';
import type { Progress } from '../messages.js';

/** A loaded problem. */
export interface Run {
  /** Solves, and emits whenever the progress has changed. */
  observe(options: Pick<SolveOptions, 'pipeline' | 'timeLimit' | 'signal'>): Observable<unknown>;
  progress(): Omit<Progress, 'type'>;
}
