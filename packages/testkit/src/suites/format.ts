import {
  type Assignment,
  completeTask,
  costOf,
  createRandom,
  createServices,
  type FileFormat,
  formatDecimal,
  type InputFile,
  isPincerError,
  messageOf,
  objectiveAt,
  PincerError,
  type Problem,
  type Random,
} from '@pincer/core';
import { bruteForce } from '../brute-force.js';
import { type Check, ensure, type FormatSample, type Subject } from '../subject.js';
import { onCase } from '../trial.js';

const OTHER_FILES = ['', 'p wcnf 2 1 9\n3 1 -2 0\n', 'h 1 2 0\n3 -1 0\n', '3 2\n1 2 1\n2 3 1\n'];
const STRAY_WORDS = ['', 'x', '-1', '0', '0.5', '\n'];
/** Small, so that words and lines straddle the chunks. */
const CHUNK_BYTES = 7;

function fileOf(text: string, extension: string): InputFile {
  const file: InputFile = {
    name: `sample.${extension}`,
    extension,
    isFormatGiven: true,
    line: 1,
    bytes: (async function* () {
      const bytes = new TextEncoder().encode(text);
      for (let i = 0; i < bytes.length; i += CHUNK_BYTES) yield bytes.slice(i, i + CHUNK_BYTES);
    })(),
    *text() {
      return text;
    },
    *eachLine(visit) {
      for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
        file.line = index + 1;
        if (/\S/.test(line)) visit(line);
      }
    },
    warn() {},
    fail(cause) {
      throw new PincerError('input', cause);
    },
  };
  return file;
}

function read(format: FileFormat, text: string): Promise<Problem> {
  return completeTask(format.read(fileOf(text, format.extensions?.[0] ?? 'txt')));
}

function objectiveOf(problem: Problem, assignment: Assignment): string | undefined {
  const { formula } = problem;
  const cost = costOf(formula, assignment);
  if (cost === undefined) return undefined;
  return formatDecimal(problem.objectiveOf?.(assignment) ?? objectiveAt(formula.objective, cost));
}

function checkOptimum(problem: Problem, { optimum }: FormatSample): void {
  ensure(typeof problem?.kind === 'string' && problem.formula, 'it gave no kind, or no formula');
  const best = bruteForce(problem.formula);
  const found = best ? objectiveOf(problem, best.assignment) : 'infeasible';
  ensure(found === String(optimum), `the optimum is ${found}, not ${optimum}`);
}

function checkDigits(problem: Problem, random: Random): void {
  const { formula, size, names } = problem;
  ensure(!names || names.length === size, `it has ${names?.length} names for ${size} digits`);
  const drawn = Array.from({ length: 200 }, () =>
    Uint8Array.from({ length: formula.variableCount }, () => random.below(2)),
  );
  for (const assignment of [bruteForce(formula)?.assignment, ...drawn]) {
    const cost = assignment && costOf(formula, assignment);
    if (!assignment || cost === undefined) continue;
    const digits = problem.decode(assignment);
    ensure(digits.length === size, `decode gave ${digits.length} digits, but its size is ${size}`);
    const again = problem.encode(digits);
    const fault = `encode does not give the cheapest solution with the digits ${digits.join('')}`;
    ensure(again.length === formula.variableCount, fault);
    ensure((costOf(formula, again) ?? cost + 1n) <= cost, fault);
    ensure(problem.decode(again).join() === digits.join(), fault);
    JSON.stringify(problem.describe?.(assignment));
  }
}

function damage(text: string, random: Random): string {
  if (random.below(4) === 0) return text.slice(0, random.below(text.length + 1));
  const pieces = text.split(/([\w.-]+)/);
  pieces[random.below(pieces.length)] = STRAY_WORDS[random.below(STRAY_WORDS.length)];
  return pieces.join('');
}

/** What every `FileFormat` must do. */
export function formatChecks({ plugins, injection, text, samples, formulas }: Subject): Check[] {
  const check = (
    name: string,
    run: (format: FileFormat, sample: FormatSample, random: Random) => Promise<void>,
  ): Check => ({
    name,
    async run() {
      ensure(samples.length > 0, 'Give the option "samples": small files, each with its optimum.');
      const format = createServices(plugins, injection).resolve('format', text);
      for (const [index, sample] of samples.entries()) {
        await onCase(`sample ${index + 1}`, () => run(format, sample, createRandom(index)));
      }
    },
  });
  return [
    check('reads each sample with its optimum, whatever ends its lines', async (format, sample) => {
      for (const ending of ['\n', '\r\n']) {
        checkOptimum(await read(format, sample.text.replace(/\r?\n/g, ending)), sample);
      }
    }),
    check("goes between solutions and the user's digits", async (format, sample, random) => {
      checkDigits(await read(format, sample.text), random);
    }),
    check("claims no other format's files", async (format) => {
      for (const extension of format.extensions ?? []) {
        ensure(/^[a-z0-9_]+$/.test(extension), `"${extension}" must be lower case, with no dot`);
      }
      const claimed = OTHER_FILES.find((other) => format.recognises?.(other));
      ensure(claimed === undefined, `it recognises ${JSON.stringify(claimed)}`);
    }),
    check('reads a damaged file, or fails it as bad input', async (format, sample, random) => {
      for (let i = 0; i < formulas; i++) {
        const damaged = damage(sample.text, random);
        await read(format, damaged).catch((error: unknown) => {
          const fault = `${JSON.stringify(damaged)} needs file.fail, but gave: ${messageOf(error)}`;
          ensure(isPincerError(error, 'input'), fault);
        });
      }
    }),
  ];
}
