import type { Sense } from '@pincer/core';
import type { Choice } from './expressions/choice.js';
import type { Condition, Quantity } from './expressions/expressions.js';

export type Variable = Condition | Quantity | Choice<unknown>;

/** A column of the user's, from 0 to `range`, whose binary digits start at `bit`. */
export interface IntegerColumn {
  readonly bit: number;
  readonly range: number;
  readonly quantity: Quantity;
}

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
  /** It may have grown since: only the first `variableCount` count. */
  readonly variables: ReadonlyMap<string, Variable>;
  readonly variableCount: number;
  readonly integers: readonly IntegerColumn[];
  readonly choices: readonly (readonly Condition[])[];
  /** What makes bits into choices and integers. It is never part of a conflict. */
  readonly domains: readonly Condition[];
  /** The assumptions come last. */
  readonly requirements: readonly Rule[];
  readonly preferences: readonly Rule[];
  /** The highest priority first. */
  readonly levels: readonly Level[];
}
