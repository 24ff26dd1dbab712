export const MODEL_FORMAT = 'pincer-model';
export const ANSWER_FORMAT = 'pincer-answer';
export const VERSION = 1;

/** The most digits that a number may have on either side of its point, sums of products included. */
export const MOST_DIGITS = 1000;
/** How deep the lists and records of one option may nest. */
export const DEEPEST_OPTION = 16;

/** A variable by its name, or an earlier expression by its index. */
export type Reference = string | number;

/** A number that no double prints as is written as text, in full digits. */
export type Numeral = number | string;

export type SavedVariable =
  | { readonly name: string; readonly type: 'bool' }
  | { readonly name: string; readonly type: 'choice'; readonly options: readonly unknown[] }
  | {
      readonly name: string;
      readonly type: 'integer';
      readonly least: number;
      readonly greatest: number;
    };

export interface SavedExpression {
  op: string;
  of: Reference[];
  option?: number;
  weights?: Numeral[];
  constant?: Numeral;
  from?: number[];
  to?: number[];
}

export interface SavedRequirement {
  readonly require: Reference;
  readonly label?: string;
}

/** It has one of `prefer`, `minimize` and `maximize`. */
export interface SavedGoal {
  readonly prefer?: Reference;
  readonly minimize?: Reference;
  readonly maximize?: Reference;
  readonly weight?: Numeral;
  readonly priority?: number;
  readonly label?: string;
}

/** A model as JSON data. An expression names its parts, and so nothing nests. */
export interface SavedModel {
  readonly format: typeof MODEL_FORMAT;
  readonly version: number;
  readonly variables: readonly SavedVariable[];
  readonly expressions: readonly SavedExpression[];
  readonly requirements: readonly SavedRequirement[];
  readonly goals: readonly SavedGoal[];
}
