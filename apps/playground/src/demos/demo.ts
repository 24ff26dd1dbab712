import type { Terms } from '@pincer/charts/wording';
import type { Random } from '@pincer/core';
import type { ModelName } from '../messages.js';
import type { Scene } from '../pane.js';

export interface Slider {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly value: number;
}

/** A model as the page presents it. A mark is what a click on its picture adds. */
export interface Demo<Key extends string, Mark, Inputs, Plan> {
  readonly id: ModelName;
  readonly title: string;
  readonly story: string;
  readonly terms: Terms;
  /** The text of the module that the worker runs. */
  readonly code: string;
  readonly sliders: Readonly<Record<Key, Slider>>;
  /** With these, and the other sliders at their first values, there is no solution. */
  readonly impossible: Partial<Record<Key, number>>;
  inputsOf(values: Record<Key, number>, random: Random, marks: readonly Mark[]): Inputs;
  sizeOf(inputs: Inputs): Record<string, number>;
  /** `toggle` adds a mark, or takes it away if it is there. */
  draw(inputs: Inputs, toggle: (mark: Mark) => void, width: number): Scene<Plan>;
}
