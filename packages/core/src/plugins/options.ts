import { PincerError } from '../errors.js';
import type { OptionValue } from '../pipeline/pipeline.js';
import type { ContractName } from './plugin.js';
import { suggest } from './suggest.js';

/** An option with no default is `undefined` unless given; its help says what happens then. */
export type OptionSchema = { readonly help: string } & (
  | {
      readonly type: 'number' | 'integer';
      readonly default?: number;
      readonly min?: number;
      readonly max?: number;
    }
  | { readonly type: 'boolean'; readonly default?: boolean }
  /** Free text, which might be a path or a command. So a stage given any never goes on a queue. */
  | { readonly type: 'string'; readonly default?: string }
  | { readonly type: 'choice'; readonly choices: readonly string[]; readonly default?: string }
  /** `plugin` names one, as in `bundle(size=20)`. `chain` names several, as in `cycles+cycle-lp`. */
  | {
      readonly type: 'plugin' | 'chain';
      readonly contract: ContractName;
      readonly default?: string;
    }
  | { readonly type: 'pipeline'; readonly default?: string }
);

export type OptionSchemas = Readonly<Record<string, OptionSchema>>;

type ValueOf<Schema> = Schema extends { type: 'number' | 'integer' }
  ? number
  : Schema extends { type: 'boolean' }
    ? boolean
    : Schema extends { choices: readonly (infer Choice)[] }
      ? Choice
      : string;

type Defaulted<Schemas> = {
  [Name in keyof Schemas]: Schemas[Name] extends { default: OptionValue } ? Name : never;
}[keyof Schemas];

export type OptionsOf<Schemas extends OptionSchemas> = {
  readonly [Name in keyof Schemas]?: ValueOf<Schemas[Name]> | undefined;
} & { readonly [Name in Defaulted<Schemas>]: ValueOf<Schemas[Name]> };

export type OptionValues = Readonly<Record<string, OptionValue | undefined>>;

/** The options that every stage takes. */
export const STAGE_OPTIONS = {
  seconds: { type: 'number', min: 0, help: 'Stop this stage after so many seconds.' },
  work: { type: 'number', min: 0, help: 'Stop this stage after so much counted work.' },
  share: {
    type: 'number',
    min: 0.001,
    max: 1000,
    default: 1,
    help: "This stage's part of a thread that it shares with other branches.",
  },
} as const satisfies OptionSchemas;

/** The values that an option takes, in words. */
export function describeRange(schema: OptionSchema): string {
  switch (schema.type) {
    case 'boolean':
      return 'true or false';
    case 'string':
      return 'text';
    case 'choice':
      return `one of ${schema.choices.join(', ')}`;
    case 'plugin':
      return `a ${schema.contract} plugin`;
    case 'chain':
      return `${schema.contract} plugins joined by +`;
    case 'pipeline':
      return 'a pipeline';
    default: {
      const noun = schema.type === 'integer' ? 'a whole number' : 'a number';
      if (schema.min === undefined) {
        return schema.max === undefined ? noun : `${noun} of at most ${schema.max}`;
      }
      if (schema.max === undefined) return `${noun} of at least ${schema.min}`;
      return `${noun} from ${schema.min} to ${schema.max}`;
    }
  }
}

function fits(schema: OptionSchema, value: OptionValue): boolean {
  switch (schema.type) {
    case 'number':
    case 'integer':
      return (
        typeof value === 'number' &&
        (schema.type === 'integer' ? Number.isInteger(value) : Number.isFinite(value)) &&
        value >= (schema.min ?? -Infinity) &&
        value <= (schema.max ?? Infinity)
      );
    case 'boolean':
      return typeof value === 'boolean';
    case 'choice':
      return schema.choices.includes(String(value));
    default:
      return typeof value === 'string';
  }
}

/** Checks the options given to `owner`, and fills in the defaults. */
export function resolveOptions(
  owner: string,
  schemas: OptionSchemas,
  given: OptionValues = {},
): OptionValues {
  const resolved: Record<string, OptionValue | undefined> = {};
  for (const [name, schema] of Object.entries(schemas)) resolved[name] = schema.default;
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(schemas, name)) {
      const advice = suggest(name, Object.keys(schemas), 'Its options');
      throw new PincerError('usage', `${owner} has no option "${name}". ${advice}`);
    }
    if (value === undefined) continue;
    const schema = schemas[name];
    if (!fits(schema, value)) {
      const range = describeRange(schema);
      const advice = schema.type === 'string' ? ' Put it in double quotes.' : '';
      throw new PincerError('usage', `${owner}: ${name} must be ${range}, not ${value}.${advice}`);
    }
    resolved[name] = schema.type === 'choice' ? String(value) : value;
  }
  return resolved;
}
