import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RELEASED = fileURLToPath(new URL('../packages/cli/test/released', import.meta.url));
const SAMPLES = ['problems/clauses.wcnf', 'problems/cut.csv', 'energy.qubo', 'cycle.hcp'];

export const NAMES_FILE = join(RELEASED, 'names.txt');

export function releasedNames() {
  return readFileSync(NAMES_FILE, 'utf8').split(/\r?\n/).filter(Boolean);
}

/** Declarations are read, not modules, so that types count too. */
function* exportsOf(file) {
  const text = readFileSync(file, 'utf8');
  for (const [, list] of text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)) {
    yield* list.match(/\w+(?=\s*(,|$))/g) ?? [];
  }
  for (const [, name] of text.matchAll(/^export (?:declare )?(?:abstract )?\w+ (\w+)/gm))
    yield name;
  for (const [, path] of text.matchAll(/^export \* from '(.+)\.js'/gm)) {
    yield* exportsOf(join(dirname(file), `${path}.d.ts`));
  }
}

function* exportNames(root) {
  for (const folder of readdirSync(join(root, 'packages'))) {
    const home = join(root, 'packages', folder);
    const { name, exports } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
    for (const [entry, { types }] of Object.entries(exports)) {
      if (!types) continue;
      for (const key of exportsOf(join(home, types)))
        yield `export ${name}${entry.slice(1)} ${key}`;
    }
  }
}

function* flagNames(pincer, command = []) {
  const help = pincer(...command, '--help');
  const path = ['pincer', ...command].join(' ');
  for (const [, flag] of help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)) yield `flag ${path} ${flag}`;
  for (const [, name] of help.split('Commands:')[1]?.matchAll(/^ {2}(\w\S*)/gm) ?? []) {
    if (name !== 'help') yield* flagNames(pincer, [...command, name]);
  }
}

function* pluginNames(pincer) {
  for (const plugin of JSON.parse(pincer('plugins', '--output', 'json'))) {
    yield `plugin ${plugin.name}`;
    yield* keyNames('plugins', plugin);
    for (const [option, { choices = [] }] of Object.entries(plugin.options ?? {})) {
      yield `option ${plugin.name} ${option}`;
      for (const choice of choices) yield `option ${plugin.name} ${option}=${choice}`;
    }
  }
}

function keyNames(output, object) {
  return Object.keys(object).map((key) => `key ${output} ${key}`);
}

function* outputNames(pincer, folder) {
  const solution = join(folder, 'solution.json');
  const results = join(folder, 'runs.jsonl');
  for (const sample of SAMPLES) {
    const options = ['--threads', '1', '--solution', solution, '--output', 'json'];
    const answer = JSON.parse(pincer('solve', sample, ...options));
    yield* keyNames('solve', answer);
    yield* keyNames('solve.stages', answer.stages[0]);
    yield* keyNames('verify', JSON.parse(pincer('verify', sample, solution, '--output', 'json')));
  }
  pincer('bench', SAMPLES[0], '--time-limit', '100', '--results', results, '--quiet');
  yield* keyNames('bench', JSON.parse(readFileSync(results, 'utf8')));
}

/** The exports, flags, plugins, options and JSON keys of the built project at `root`. */
export function publicNames(root) {
  const bin = join(root, 'packages/cli/bin/pincer.js');
  const options = { cwd: join(RELEASED, '0.1.0'), encoding: 'utf8' };
  const pincer = (...args) => execFileSync(process.execPath, [bin, ...args], options);
  const folder = mkdtempSync(join(tmpdir(), 'pincer-names-'));
  try {
    return new Set([
      ...exportNames(root),
      ...flagNames(pincer),
      ...pluginNames(pincer),
      ...outputNames(pincer, folder),
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
