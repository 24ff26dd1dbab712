import type { Sense } from '@pincer/core';
import type { Owner } from './expressions/arguments.js';
import type { Choice } from './expressions/choice.js';
import type { Condition, Expression, Quantity } from './expressions/expressions.js';
import type { Exact } from './expressions/numbers.js';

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

/** One call of `prefer`, `minimize` or `maximize`. Only a preference has a weight other than 1. */
export interface StatedGoal {
  readonly kind: 'prefer' | Sense;
  readonly expression: Expression;
  readonly weight: Exact;
  readonly priority: number;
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
  readonly owner: Owner;
  readonly bitCount: number;
  /** It may have grown since: only the first `variableCount` count. */
  readonly variables: ReadonlyMap<string, Variable>;
  readonly variableCount: number;
  readonly integers: readonly IntegerColumn[];
  readonly choices: readonly (readonly Condition[])[];
  /** What makes bits into choices and integers. It is never part of a conflict. */
  readonly domains: readonly Condition[];
  /** The first `statedCount` are the model's own, and the rest are the call's assumptions. */
  readonly requirements: readonly Rule[];
  readonly statedCount: number;
  readonly goals: readonly StatedGoal[];
  /** The highest priority first. Questions with the same goals share them. Made when first read. */
  readonly levels: readonly Level[];
}
