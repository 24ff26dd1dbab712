import { createRandom, type Formula, SLICE } from '@pincer/core';
import { degenerateFormulas } from '../degenerate.js';
import { type FormulaTraits, randomFormula } from '../random-formula.js';
import { randomModel } from '../random-model.js';
import { type Check, ensure, type Subject } from '../subject.js';
import { checkAgainstOptimum, onCase, runTrial, type Trial, type TrialOptions } from '../trial.js';

const BRIEF_WORK = 3 * SLICE;
const AMPLE_WORK = 10_000 * SLICE;
const MOST_WORK_IN_A_STEP = 100 * SLICE;
/** A slow step is a fault only if it is slow every time, since the machine may be busy. */
const TIMING_ATTEMPTS = 3;

/** Too large to finish at once. A plugin is tried on the first that it accepts. */
const LARGER: readonly FormulaTraits[] = [
  { variables: 150, hard: 60, soft: 1200, longest: 3, weights: 'small' },
  { variables: 150, hard: 0, soft: 1200, longest: 3, weights: 'unit' },
  { variables: 150, hard: 0, soft: 1200, longest: 2, weights: 'unit' },
  { variables: 150, hard: 150, soft: 0, longest: 4 },
];

/** Every fourth formula is quadratic and every eighth all hard, for the plugins that want those. */
function smallTraits(seed: number): FormulaTraits {
  if (seed % 4 === 1) return { hard: 0, longest: 2 };
  return seed % 8 === 2 ? { hard: 12, soft: 0 } : {};
}

async function checkSmall(subject: Subject, formula: Formula, seed: number): Promise<boolean> {
  const isSimplifier = subject.plugin.contract === 'simplifier';
  const mustProve = subject.exact || isSimplifier;
  const random = createRandom(seed);
  const start = Uint8Array.from({ length: formula.variableCount }, () => random.below(2));
  const { result, wasDeclined } = await runTrial(subject, formula, {
    seed,
    workLimit: mustProve ? AMPLE_WORK : BRIEF_WORK,
    start: seed % 3 === 0 ? start : undefined,
    before: isSimplifier ? 'probe-exact' : undefined,
  });
  checkAgainstOptimum(formula, result, mustProve && !wasDeclined);
  return !wasDeclined && result.stages.length > 0;
}

async function tryLarger(subject: Subject, options: TrialOptions): Promise<Trial> {
  for (const traits of LARGER) {
    const trial = await runTrial(subject, randomFormula(1, traits), options);
    if (!trial.wasDeclined) return trial;
  }
  for (let seed = 0; seed < subject.formulas; seed++) {
    const trial = await runTrial(subject, randomFormula(seed, smallTraits(seed)), options);
    if (!trial.wasDeclined && trial.result.stages.length > 0) return trial;
  }
  throw new Error('It declined every formula.');
}

async function checkValidity(subject: Subject): Promise<void> {
  let accepted = 0;
  for (let seed = 0; seed < subject.formulas; seed++) {
    const traits = smallTraits(seed);
    const label = `randomFormula(${seed}, ${JSON.stringify(traits)})`;
    if (await onCase(label, () => checkSmall(subject, randomFormula(seed, traits), seed)))
      accepted++;
  }
  ensure(accepted > 0, 'It declined every formula.');
}

async function checkModels(subject: Subject): Promise<void> {
  const understood = subject.plugin.understands ?? [];
  for (let seed = 0; seed < subject.formulas; seed++) {
    const traits = { kinds: [understood[seed % understood.length]] };
    const label = `randomModel(${seed}, ${JSON.stringify(traits)})`;
    await onCase(label, () => checkSmall(subject, randomModel(seed, traits), seed));
  }
}

async function checkDegenerate(subject: Subject): Promise<void> {
  for (const [label, formula] of degenerateFormulas()) {
    await onCase(`a formula with ${label}`, () => checkSmall(subject, formula, 1));
  }
}

async function checkYielding(subject: Subject): Promise<void> {
  let seconds = Infinity;
  for (let i = 0; i < TIMING_ATTEMPTS && seconds > subject.longestStepSeconds; i++) {
    const { spy } = await tryLarger(subject, { seed: 1, workLimit: 20 * SLICE });
    ensure(
      spy.mostWork <= MOST_WORK_IN_A_STEP || subject.longestStepSeconds === Infinity,
      `It did ${spy.mostWork} work without yielding. Yield about every ${SLICE}.`,
    );
    seconds = spy.longestStepSeconds;
  }
  ensure(seconds <= subject.longestStepSeconds, `It ran ${seconds.toFixed(2)} s without yielding.`);
}

async function checkCancellation(subject: Subject): Promise<void> {
  for (const abortAt of [1, 2, 5]) {
    const { spy } = await tryLarger(subject, { seed: abortAt, workLimit: 20 * SLICE, abortAt });
    ensure(spy.steps <= abortAt, 'It was resumed after the run had been stopped.');
  }
}

async function checkRepeatability(subject: Subject): Promise<void> {
  const record = async (): Promise<string> => {
    const { spy, result } = await tryLarger(subject, { seed: 7, workLimit: 10 * SLICE });
    return [...spy.trace, result.assignment?.join(''), result.lowerBound].join('\n');
  };
  const first = await record();
  ensure(first === (await record()), 'Two runs with one seed and work limit differ.');
}

/** What holds for every plugin that can be a stage. */
export function stageChecks(subject: Subject): Check[] {
  const onModels = {
    name: 'keeps the constraints that it understands',
    run: () => checkModels(subject),
  };
  return [
    ...(subject.plugin.understands?.includes('linear') ? [onModels] : []),
    { name: 'offers and proves only what is true', run: () => checkValidity(subject) },
    { name: 'copes with degenerate formulas', run: () => checkDegenerate(subject) },
    { name: 'yields within its budget', run: () => checkYielding(subject) },
    { name: 'can be ended at any yield', run: () => checkCancellation(subject) },
    { name: 'repeats itself from a seed', run: () => checkRepeatability(subject) },
  ];
}
