import type { Sense } from '@pincer/core';
import type { Choice } from './choice.js';
import type { Condition, Quantity } from './expressions.js';

export type Variable = Condition | Quantity | Choice<unknown>;

export interface Rule {
  readonly condition: Condition;
  readonly label: string;
}

export interface Level {
  readonly priority: number;
  /** What is minimised. With the sense `maximize`, the user's objective is its negative. */
  readonly cost: Quantity;
  readonly sense: Sense;
}

/** A model as it stood when it was asked for an answer. */
export interface Question {
  readonly owner: object;
  readonly bitCount: number;
  readonly variables: ReadonlyMap<string, Variable>;
  /** What makes bits into choices and integers. It is never part of a conflict. */
  readonly domains: readonly Condition[];
  /** The assumptions come last. */
  readonly requirements: readonly Rule[];
  readonly preferences: readonly Rule[];
  /** The highest priority first. */
  readonly levels: readonly Level[];
}
