import type { Terms } from '@pincer/charts/wording';
import type { Request } from './messages.js';

/** A picture of one problem, on which its solutions are drawn as they come. */
export interface Scene<Plan = unknown> {
  readonly elements: readonly Element[];
  show(plan: Plan | undefined, conflict: readonly string[]): void;
}

/** One problem. The page shows it and solves it from this one value, so the two cannot differ. */
export interface Subject {
  readonly name: string;
  readonly source: Request['source'];
  readonly scene: Scene;
  readonly terms?: Terms;
  /** It runs when the user names none. */
  readonly pipeline?: string;
}

/** A tab of the page. */
export interface Pane {
  readonly id: string;
  readonly title: string;
  readonly story: string;
  readonly controls: HTMLElement;
  /** The source of a model. A pane that has one is solved at every change. */
  readonly code?: string;
  subject(): Subject;
}
