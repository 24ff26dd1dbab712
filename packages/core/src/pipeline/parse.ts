import { PincerError } from '../errors.js';
import { resolveOptions, STAGE_OPTIONS } from '../plugins/options.js';
import {
  MAX_PIPELINE_DEPTH,
  type OptionValue,
  type Pipeline,
  parallel,
  repeat,
  type Stage,
  sequence,
  stage,
} from './pipeline.js';

export const REPEAT_OPTIONS = {
  times: { type: 'integer', min: 1, help: 'How often to run the body.' },
  seconds: STAGE_OPTIONS.seconds,
  work: STAGE_OPTIONS.work,
} as const;

const NAME = /[A-Za-z][\w-]*/y;
const QUOTED = /"(?:[^"\\]|\\.)*"/sy;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Recursive descent, to a depth of at most `MAX_PIPELINE_DEPTH`. */
class Parser {
  private position = 0;

  constructor(private readonly text: string) {}

  branches(depth: number): Pipeline {
    if (depth > MAX_PIPELINE_DEPTH) this.fail(`at most ${MAX_PIPELINE_DEPTH} levels of nesting`);
    const branches = this.list('&', () => {
      const steps = this.list('|', () => this.step(depth));
      return steps.length === 1 ? sequence(steps[0]) : { sequence: steps };
    });
    return branches.length === 1 ? parallel(branches[0]) : { parallel: branches };
  }

  chain(): Stage[] {
    return this.list('+', () => this.stage(this.name('a plugin name')));
  }

  end(expected: string): void {
    this.skipSpace();
    if (this.position < this.text.length) this.fail(expected);
  }

  private list<Item>(separator: string, item: () => Item): Item[] {
    const items = [item()];
    while (this.take(separator)) items.push(item());
    return items;
  }

  private step(depth: number): Pipeline {
    if (this.take('(')) {
      const inner = this.branches(depth + 1);
      this.expect(')');
      return inner;
    }
    const name = this.name('a plugin name or "("');
    if (name !== 'repeat') return this.stage(name);
    this.expect('(');
    const body = this.branches(depth + 1);
    const options = this.take(',') ? this.options() : {};
    this.expect(')');
    resolveOptions('repeat', REPEAT_OPTIONS, options);
    return repeat(body, options);
  }

  private stage(name: string): Stage {
    if (!this.take('(') || this.take(')')) return stage(name);
    const options = this.options();
    this.expect(')');
    return stage(name, options);
  }

  private options(): Record<string, OptionValue> {
    const options = new Map<string, OptionValue>();
    do {
      const name = this.name('an option, as in name=value');
      if (options.has(name)) this.fail(`the option ${name} only once`);
      this.expect('=');
      options.set(name, this.value());
    } while (this.take(','));
    return Object.fromEntries(options);
  }

  /** A JSON string, or all up to the next comma or closing bracket outside its own brackets. */
  value(): OptionValue {
    const quoted = this.quoted();
    if (quoted !== undefined) return quoted;
    const start = this.position;
    for (let open = 0; this.position < this.text.length; ) {
      const character = this.text[this.position];
      if (open === 0 && (character === ',' || character === ')')) break;
      if (character === '(' && ++open > MAX_PIPELINE_DEPTH) this.fail('less nesting');
      if (character === ')') open--;
      this.position++;
      if (character === '=') this.quoted();
    }
    const value = this.text.slice(start, this.position).trim();
    if (value === '') this.fail('a value');
    if (value === 'true' || value === 'false') return value === 'true';
    return NUMBER.test(value) && Number.isFinite(Number(value)) ? Number(value) : value;
  }

  private quoted(): string | undefined {
    this.skipSpace();
    if (this.text[this.position] !== '"') return undefined;
    QUOTED.lastIndex = this.position;
    const source = QUOTED.exec(this.text)?.[0] ?? this.fail('text with a closing quote');
    try {
      const text: string = JSON.parse(source);
      this.position += source.length;
      return text;
    } catch {
      return this.fail('text as JSON writes it, with each backslash doubled');
    }
  }

  private name(expected: string): string {
    this.skipSpace();
    NAME.lastIndex = this.position;
    const name = NAME.exec(this.text)?.[0] ?? this.fail(expected);
    this.position += name.length;
    return name;
  }

  private take(symbol: string): boolean {
    this.skipSpace();
    if (this.text[this.position] !== symbol) return false;
    this.position++;
    return true;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) this.fail(`"${symbol}"`);
  }

  private skipSpace(): void {
    while (/\s/.test(this.text[this.position] ?? '')) this.position++;
  }

  private fail(expected: string): never {
    const rest = this.text.slice(this.position, this.position + 20);
    const found = rest === '' ? 'the end' : JSON.stringify(rest);
    throw new PincerError(
      'usage',
      `Pipeline, column ${this.position + 1}: expected ${expected}, but found ${found}.`,
    );
  }
}

/** Reads the text form, such as `lp | f2(alpha=0.25) | greedy`. */
export function parsePipeline(text: string): Pipeline {
  const parser = new Parser(text);
  const pipeline = parser.branches(0);
  parser.end('"|", "&" or the end');
  return pipeline;
}

/** Whether text is read back as itself when it stands, with no quotes, as an option's value. */
export function needsNoQuotes(text: string): boolean {
  try {
    return new Parser(`${text})`).value() === text;
  } catch {
    return false;
  }
}

/** Reads plugins joined by `+`. */
export function parseChain(text: string): Stage[] {
  const parser = new Parser(text);
  const chain = parser.chain();
  parser.end('"+" or the end');
  return chain;
}
