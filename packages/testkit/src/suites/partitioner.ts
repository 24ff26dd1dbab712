import {
  clauseAt,
  completeTask,
  createRandom,
  createServices,
  type Formula,
  SLICE,
  type Task,
  variableOf,
} from '@pincer/core';
import { degenerateFormulas } from '../degenerate.js';
import { randomFormula } from '../random-formula.js';
import { type Check, ensure, type Subject } from '../subject.js';
import { onCase } from '../trial.js';

const PART_COUNTS = [1, 2, 3, 7, 100];
const IMBALANCES = [0, 0.1, 0.6];
const MOST_WORK_IN_A_STEP = 100 * SLICE;

interface Outcome {
  readonly partOf: Int32Array;
  readonly metrics: Record<string, number>;
  readonly steps: readonly number[];
}

function* recording<Value>(task: Task<Value>, steps: number[]): Task<Value> {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    if (typeof step.value === 'number') steps.push(step.value);
    yield step.value;
  }
}

async function partition(
  subject: Subject,
  formula: Formula,
  parts: number,
  imbalance: number,
): Promise<Outcome> {
  const partitioner = createServices(subject.plugins, subject.injection).resolve(
    'partitioner',
    subject.text,
  );
  const metrics: Record<string, number> = {};
  const note = (noted: Record<string, number>): void => void Object.assign(metrics, noted);
  const task = partitioner.partition({ formula, random: createRandom(1), note }, parts, imbalance);
  const steps: number[] = [];
  return { partOf: await completeTask(recording(task, steps)), metrics, steps };
}

async function checkParts(subject: Subject, formula: Formula, seed: number): Promise<void> {
  if (formula.clauseCount === 0) return;
  const parts = PART_COUNTS[seed % PART_COUNTS.length];
  const imbalance = IMBALANCES[seed % IMBALANCES.length];
  const literals = formula.literals.join();
  const { partOf, metrics } = await partition(subject, formula, parts, imbalance);
  ensure(formula.literals.join() === literals, 'it changed the formula');
  ensure(partOf?.length === formula.clauseCount, 'it needs to give one part for each clause');

  const largest = Math.ceil(((1 + imbalance) * formula.clauseCount) / parts);
  const sizes = new Int32Array(parts);
  const homes = Array.from({ length: formula.variableCount }, () => new Set<number>());
  for (const [clause, part] of partOf.entries()) {
    ensure(part in sizes, `it named part ${part}, out of ${parts}`);
    ensure(
      ++sizes[part] <= largest,
      `it put more than ${largest} clauses in one of ${parts} parts`,
    );
    for (const literal of clauseAt(formula, clause)) homes[variableOf(literal)].add(part);
  }
  const shared = homes.filter((home) => home.size > 1).length;
  ensure((metrics.shared ?? shared) === shared, `it noted ${metrics.shared} shared, not ${shared}`);
}

async function checkValidity(subject: Subject): Promise<void> {
  for (let seed = 0; seed < subject.formulas; seed++) {
    const traits = seed % 8 === 0 ? { variables: 100, soft: 400 } : {};
    const label = `randomFormula(${seed}, ${JSON.stringify(traits)})`;
    await onCase(label, () => checkParts(subject, randomFormula(seed, traits), seed));
  }
  for (const [label, formula] of degenerateFormulas()) {
    await onCase(`a formula with ${label}`, () => checkParts(subject, formula, 2));
  }
}

async function checkYielding(subject: Subject): Promise<void> {
  const formula = randomFormula(1, { variables: 5000, hard: 0, soft: 20_000, weights: 'unit' });
  const { steps } = await partition(subject, formula, 2, 0.1);
  const work = steps.reduce((sum, step) => sum + step, 0);
  ensure(
    work >= formula.clauseCount,
    `It yielded ${work} work for ${formula.clauseCount} clauses.`,
  );
  const longest = steps.find((step) => step > MOST_WORK_IN_A_STEP);
  ensure(!longest, `It did ${longest} work without yielding. Yield about every ${SLICE}.`);
}

async function checkRepeatability(subject: Subject): Promise<void> {
  const formula = randomFormula(2, { variables: 100, soft: 400 });
  const record = async (): Promise<string> =>
    (await partition(subject, formula, 3, 0.1)).partOf.join();
  const first = await record();
  ensure(first === (await record()), 'Two runs with one seed differ.');
}

export function partitionerChecks(subject: Subject): Check[] {
  return [
    { name: 'puts every clause in a balanced part', run: () => checkValidity(subject) },
    { name: 'yields its work', run: () => checkYielding(subject) },
    { name: 'repeats itself from a seed', run: () => checkRepeatability(subject) },
  ];
}
