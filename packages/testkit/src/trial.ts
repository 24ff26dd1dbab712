import {
  type Assignment,
  costOf,
  type Formula,
  messageOf,
  type Probabilities,
  type Relaxed,
  type Result,
  runPipeline,
  type Vectors,
} from '@pincer/core';
import { bruteForce } from './brute-force.js';
import { plugins as probes } from './probes.js';
import { Spy } from './spy.js';
import { ensure, type Subject } from './subject.js';

/** A task that yields this often within a trial's work limit reports next to no work. */
const MOST_STEPS = 200_000;
const UNIT_TOLERANCE = 1e-3;

export interface TrialOptions {
  readonly seed: number;
  readonly workLimit: number;
  readonly start?: Assignment;
  /** Abort the run at this yield. */
  readonly abortAt?: number;
  /** Stages to run after the subject. */
  readonly before?: string;
}

export interface Trial {
  readonly result: Result;
  readonly spy: Spy;
  readonly wasDeclined: boolean;
}

function feederOf({ plugin, after }: Subject): string | undefined {
  if (after !== undefined || plugin.contract !== 'rounder') return after;
  const kind = plugin.takes?.find((taken) => taken === 'probabilities' || taken === 'vectors');
  ensure(kind, `Give the option "after": a relaxation whose value ${plugin.name} takes.`);
  return `probe-${kind}`;
}

function fingerprint(formula: Formula): string {
  return JSON.stringify(formula, (_, value) => {
    if (ArrayBuffer.isView(value)) return (value as Int32Array).join();
    return typeof value === 'bigint' ? `${value}` : value;
  });
}

function checkRelaxed(subject: Subject, relaxed: Relaxed, { variableCount }: Formula): void {
  const { gives } = subject.plugin;
  ensure(relaxed?.kind === gives, `it returned ${relaxed?.kind}, but says it gives ${gives}`);
  if (relaxed.kind === 'probabilities') {
    const { probabilities } = relaxed as Probabilities;
    const areValid = probabilities.every((chance) => chance >= 0 && chance <= 1);
    ensure(probabilities.length === variableCount, 'it needs one probability for each variable');
    ensure(areValid, 'it gave a probability outside 0 to 1');
  } else if (relaxed.kind === 'vectors') {
    const { vectors, rank } = relaxed as Vectors;
    ensure(vectors.length === (variableCount + 1) * rank, 'it gave the wrong number of vectors');
    for (let start = 0; start < vectors.length; start += rank) {
      const length = Math.hypot(...vectors.subarray(start, start + rank));
      ensure(Math.abs(length - 1) < UNIT_TOLERANCE, `it gave a vector of length ${length}`);
    }
  }
}

/** Runs the subject once, and fails on every fault that shows without knowing the optimum. */
export async function runTrial(
  subject: Subject,
  formula: Formula,
  { abortAt, before, ...options }: TrialOptions,
): Promise<Trial> {
  const spy = new Spy();
  const stopper = new AbortController();
  spy.onStep = () => {
    if (spy.steps === MOST_STEPS) spy.faults.push('it yields, but reports almost no work');
    if (spy.steps === MOST_STEPS || spy.steps === abortAt) stopper.abort();
  };
  const others = subject.plugins.filter((plugin) => plugin !== subject.plugin);
  const plugins = [spy.watch(subject.plugin), ...others, ...probes];
  const pipeline = [feederOf(subject), subject.text, before].filter(Boolean).join(' | ');
  const original = fingerprint(formula);
  const copy = structuredClone(formula);
  const settings = { ...options, ...subject.injection, plugins, signal: stopper.signal };
  const result = await runPipeline(copy, pipeline, settings);

  ensure(fingerprint(copy) === original, 'it changed the formula');
  ensure(spy.faults.length === 0, spy.faults[0]);
  const failed = result.stages.find((stage) => stage.outcome === 'failed');
  ensure(!failed, `${failed?.name} threw: ${failed?.message}`);
  const { solution } = result;
  ensure(
    !solution || costOf(formula, solution.assignment) === solution.cost,
    'it wrote to the assignment of context.best',
  );
  const own = result.stages.findLast((stage) => stage.name === subject.plugin.name);
  if (subject.plugin.contract === 'relaxation' && own?.outcome === 'finished') {
    checkRelaxed(subject, spy.output as Relaxed, formula);
  }
  return { result, spy, wasDeclined: own?.outcome === 'declined' };
}

/** Fails unless the bound and the status are true, and with `mustProve`, unless they are tight. */
export function checkAgainstOptimum(formula: Formula, result: Result, mustProve: boolean): void {
  const optimum = bruteForce(formula)?.cost;
  if (optimum !== undefined) {
    ensure(result.status !== 'infeasible', 'it proved that a formula with solutions has none');
    ensure(result.lowerBound <= optimum, `it proved ${result.lowerBound}, above ${optimum}`);
  }
  const expected = optimum === undefined ? 'infeasible' : 'optimal';
  ensure(!mustProve || result.status === expected, `it ended ${result.status}, not ${expected}`);
}

/** Names the case in the message of a failure. */
export async function onCase<Value>(label: string, attempt: () => Promise<Value>): Promise<Value> {
  try {
    return await attempt();
  } catch (error) {
    throw new Error(`On ${label}: ${messageOf(error)}`, { cause: error });
  }
}
