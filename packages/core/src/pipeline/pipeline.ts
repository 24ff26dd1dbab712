import type { OptionSchemas, OptionsOf } from '../plugins/options.js';

/** An option that names a plugin or a pipeline holds its text form. */
export type OptionValue = number | boolean | string;

export interface Stage {
  readonly plugin: string;
  readonly options?: Readonly<Record<string, OptionValue>>;
}

export interface StageLimits {
  readonly seconds?: number;
  readonly work?: number;
}

/** With no `times`, it loops until a limit or a proof ends it. */
export interface Repeat extends StageLimits {
  readonly repeat: Pipeline;
  readonly times?: number;
}

/** Plain JSON data, so it goes unchanged to a file, a thread or another machine. */
export type Pipeline =
  | Stage
  | { readonly sequence: readonly Pipeline[] }
  | { readonly parallel: readonly Pipeline[] }
  | Repeat;

/** A pipeline, or its text form. */
export type PipelineSource = Pipeline | string;

export const MAX_PIPELINE_DEPTH = 32;

/** One stage. Given the plugin itself, TypeScript checks the options. */
export function stage<Schemas extends OptionSchemas = Record<never, never>>(
  plugin: { readonly name: string; readonly options?: Schemas },
  options?: Partial<OptionsOf<Schemas>> & StageLimits & { readonly share?: number },
): Stage;
export function stage(plugin: string, options?: Stage['options']): Stage;
export function stage(plugin: string | { readonly name: string }, options: object = {}): Stage {
  const name = typeof plugin === 'string' ? plugin : plugin.name;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.length ? { plugin: name, options: Object.fromEntries(given) } : { plugin: name };
}

/** `a | b`: each step hands its value to the next. */
export function sequence(...steps: Pipeline[]): Pipeline {
  return steps.length === 1 ? steps[0] : { sequence: steps };
}

/** `a & b`: all branches run, interleaved or on threads. */
export function parallel(...branches: Pipeline[]): Pipeline {
  return branches.length === 1 ? branches[0] : { parallel: branches };
}

export function repeat(body: Pipeline, options: Omit<Repeat, 'repeat'> = {}): Pipeline {
  return { repeat: body, ...options };
}
