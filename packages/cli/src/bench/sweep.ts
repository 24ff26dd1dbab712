import { PincerError } from '@pincer/core';
import { PLACEHOLDERS } from './placeholders.js';

/** `--sweep NAME=A,B`: the values that take the place of `{NAME}` in turn. */
export interface Sweep {
  readonly name: string;
  readonly values: readonly string[];
}

/** A value for each of some sweeps, by name. */
export type Setting = ReadonlyMap<string, string>;

const MOST_SETTINGS = 1000;

/** A comma inside brackets belongs to its value, as in `bundle(size=5, calls=9)`. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const character of text) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === ',' && depth === 0) values.push('');
    else values[values.length - 1] += character;
  }
  return values.map((value) => value.trim());
}

/** `templates` are the pipelines and commands, one of which must have a place for each sweep. */
export function parseSweeps(given: readonly string[], templates: readonly string[]): Sweep[] {
  const sweeps: Sweep[] = [];
  for (const argument of given) {
    const refuse = (cause: string): never => {
      throw new PincerError('usage', `--sweep ${argument}: ${cause}.`);
    };
    const [, name, list] =
      /^([A-Za-z][\w-]*)=(.*)$/s.exec(argument) ?? refuse('write it as in trials=1,10,100');
    const values = splitValues(list);
    if (values.includes('')) refuse('a value is empty');
    if (new Set(values).size < values.length) refuse('a value stands twice');
    if (PLACEHOLDERS.includes(name)) refuse(`{${name}} is bench's own, so choose another name`);
    if (sweeps.some((sweep) => sweep.name === name)) refuse(`${name} is swept twice`);
    if (!templates.some((template) => template.includes(`{${name}}`))) {
      refuse(`no pipeline or solver has {${name}}, as in plugin(${name}={${name}})`);
    }
    sweeps.push({ name, values });
  }
  const count = sweeps.reduce((product, { values }) => product * values.length, 1);
  if (count <= MOST_SETTINGS) return sweeps;
  throw new PincerError(
    'usage',
    `The sweeps make ${count} settings. The most is ${MOST_SETTINGS}.`,
  );
}

/** Every combination of the sweeps that the template has a place for. The first varies fastest. */
export function settingsFor(template: string, sweeps: readonly Sweep[]): Setting[] {
  let settings: Setting[] = [new Map()];
  for (const { name, values } of sweeps) {
    if (!template.includes(`{${name}}`)) continue;
    const earlier = settings;
    settings = values.flatMap((value) => earlier.map((one) => new Map([...one, [name, value]])));
  }
  return settings;
}
