import type { Injection, Plugin } from '@pincer/core';

/** One test, for any runner: `run` rejects when the plugin is at fault. */
export interface Check {
  readonly name: string;
  run(): Promise<void>;
}

/** A file small enough for brute force, and its best objective as the user would state it. */
export interface FormatSample {
  readonly text: string;
  readonly optimum: number | bigint | 'infeasible';
}

/** The plugin under test. */
export interface Subject {
  readonly plugin: Plugin;
  /** The plugin itself, and all that it needs. */
  readonly plugins: readonly Plugin[];
  readonly injection: Injection;
  /** Its name with its options, as a pipeline or `Services.resolve` takes it. */
  readonly text: string;
  /** The stages to run before it, if it needs any that the kit cannot supply. */
  readonly after: string | undefined;
  /** It must prove the optimum of every small formula that it accepts. */
  readonly exact: boolean;
  readonly samples: readonly FormatSample[];
  /** How many random formulas to try. */
  readonly formulas: number;
  /** How long it may keep the thread between two yields. */
  readonly longestStepSeconds: number;
}

export function ensure(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}
