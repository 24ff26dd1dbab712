import {
  createServices,
  type FileFormat,
  formatPipeline,
  type Injection,
  PincerError,
  type Plugin,
  parsePipeline,
  type Services,
  type Stage,
  stage,
  type Task,
} from '@pincer/core';
import type { Lookahead } from './input/bytes.js';
import { checkChoice } from './input/choice.js';
import { detectFormat, extensionOf } from './input/detect.js';
import { FIRST_LOOK_BYTES, readHead } from './input/head.js';
import { decodeText } from './input/text.js';
import { plugins as builtIn } from './plugins.js';
import { looksPseudoBoolean } from './pseudo-boolean/read.js';

/** The options of `readProblem` that go to the format, each with its words for a message. */
const SHORTHANDS = {
  encoding: 'An encoding',
  couplers: 'A count of couplers',
  maximize: 'The choice to maximize',
} as const;

type Shorthands = { readonly [Name in keyof typeof SHORTHANDS]?: string | boolean };

/** The built-in formats, and those among a user's plugins. */
export class FormatSet {
  private readonly plugins: readonly Plugin[];
  private readonly services: Services;

  constructor(added: readonly Plugin[] = [], injection?: Injection) {
    this.plugins = [...new Set([...builtIn, ...added])].filter((one) => one?.contract === 'format');
    this.services = createServices(this.plugins, injection);
  }

  /** Reads a name with any options, such as `qubo(couplers=once)`. */
  parse(text: string): Stage {
    const [name] = String(text).split('(');
    const names = this.plugins.map((plugin) => plugin.name);
    checkChoice('format', name, names);
    const parsed = parsePipeline(text);
    if ('plugin' in parsed) return parsed;
    throw new PincerError('usage', `Name one format, not "${text}".`);
  }

  /** A plugin's claim by content decides first, then one by extension. Later plugins go first. */
  *detect(input: Lookahead, fileName: string): Task<Stage> {
    const formats = this.plugins
      .map(({ name }) => ({ name, format: this.services.resolve('format', name) }))
      .reverse();
    const start = decodeText(yield* input.peek(FIRST_LOOK_BYTES));
    const claimant =
      formats.find(({ format }) => format.recognises?.(start)) ??
      formats.find(({ format }) => format.extensions?.includes(extensionOf(fileName)));
    if (claimant) return stage(claimant.name);
    const head = yield* readHead(input);
    return stage(looksPseudoBoolean(head) ? 'opb' : detectFormat(head, fileName));
  }

  /** An option that would change nothing shows that the user expects another kind of problem. */
  create({ plugin: name, options }: Stage, shorthands: Shorthands): FileFormat {
    const merged = { ...options };
    for (const [option, words] of Object.entries(SHORTHANDS)) {
      const value = shorthands[option as keyof Shorthands];
      if (!value) continue;
      merged[option] = value;
      const takers = this.plugins.filter((one) => one.options?.[option]);
      const reader = this.plugins.find(({ replaces }) => replaces === name)?.name ?? name;
      if (takers.some((one) => one.name === reader)) continue;
      const names = takers.map((one) => one.name).join(' and ');
      const advice = `${words} applies only to the format${takers.length > 1 ? 's' : ''} ${names}`;
      throw new PincerError('usage', `${advice}, and this file is read as ${reader}.`);
    }
    return this.services.resolve('format', formatPipeline(stage(name, merged)));
  }
}
