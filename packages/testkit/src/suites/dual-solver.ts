import {
  type ConcaveOracle,
  type Cut,
  completeTask,
  createRandom,
  createServices,
  type DualContext,
  type DualResult,
  type Random,
} from '@pincer/core';
import { type Check, ensure, type Subject } from '../subject.js';
import { onCase } from '../trial.js';

/** A solver that says it has converged must be this near the maximum. Any other, within 1%. */
const CONVERGED_ERROR = 1e-4;
const ROUGH_ERROR = 0.01;
const TERM_HEIGHT = 100;

interface TestFunction {
  readonly shape: Omit<ConcaveOracle, 'evaluate'>;
  readonly maximum: number;
  cutsAt(point: Float64Array): Cut[];
}

/** Planes through or above one peak. The slopes of those through it sum to 0, so it is the top. */
function peakedTerm(peak: number[], random: Random): (point: number[]) => Omit<Cut, 'term'> {
  const draw = (): number[] => peak.map(() => random.below(9) - 4);
  const through = Array.from({ length: 1 + random.below(peak.length + 1) }, draw);
  through.push(peak.map((_, i) => -through.reduce((sum, slope) => sum + slope[i], 0)));
  const planes = [
    ...through.map((slope) => ({ slope, height: TERM_HEIGHT })),
    ...through.map(() => ({ slope: draw(), height: TERM_HEIGHT + random.below(20) })),
  ];
  return (point) =>
    planes
      .map(({ slope, height }) => ({
        slope,
        value: slope.reduce((sum, rate, i) => sum + rate * (point[i] - peak[i]), height),
      }))
      .reduce((lowest, cut) => (cut.value < lowest.value ? cut : lowest));
}

/** The seed also decides whether it has several terms, a box and a ceiling. */
function functionOf(seed: number): TestFunction {
  const random = createRandom(seed);
  const peak = Array.from({ length: 1 + random.below(5) }, () => random.below(61) - 30);
  const all = peak.map((_, i) => i);
  const some = (): number[] => all.filter(() => random.below(3) > 0);
  const terms = seed % 2 === 0 ? [all] : [some(), some(), some()];
  const pick = (from: ArrayLike<number>, term: number[]): number[] => term.map((i) => from[i]);
  const lowestCuts = terms.map((term) => peakedTerm(pick(peak, term), random));
  const maximum = TERM_HEIGHT * terms.length;
  const shape = {
    dimension: peak.length,
    ...(terms.length > 1 && { terms }),
    ...(seed % 3 === 0 && {
      lower: peak.map((x) => x - 10 * random.below(3)),
      upper: peak.map((x) => (random.below(2) ? Infinity : x + 10 * random.below(3))),
    }),
    ...(seed % 5 < 2 && { ceiling: 1.1 * maximum }),
  };
  const cutsAt = (point: Float64Array): Cut[] =>
    terms.map((coordinates, term) => ({ term, ...lowestCuts[term](pick(point, coordinates)) }));
  return { shape, maximum, cutsAt };
}

/** `onCall` hears of each call, and ends the search by returning false. */
async function maximize(
  subject: Subject,
  { shape, cutsAt }: TestFunction,
  context: DualContext = {},
  onCall: () => boolean = () => true,
): Promise<DualResult> {
  const solver = createServices(subject.plugins, subject.injection).resolve(
    'dual-solver',
    subject.text,
  );
  const isInBox = (x: number, i: number): boolean =>
    x >= (shape.lower?.[i] ?? -Infinity) && x <= (shape.upper?.[i] ?? Infinity);
  const oracle: ConcaveOracle = {
    ...shape,
    *evaluate(point) {
      ensure(point.length === shape.dimension, 'it asked about a point of the wrong dimension');
      ensure(point.every(isInBox), `it asked about ${point.join(', ')}, outside the box`);
      yield 1;
      return onCall() ? cutsAt(point) : undefined;
    },
  };
  return completeTask(solver.maximize(context, oracle));
}

async function checkMaxima(subject: Subject): Promise<void> {
  for (let seed = 0; seed < subject.formulas / 2; seed++) {
    await onCase(`concave function ${seed}`, async () => {
      const tested = functionOf(seed);
      const { point, value, converged } = await maximize(subject, tested);
      const truth = tested.cutsAt(point).reduce((sum, cut) => sum + cut.value, 0);
      ensure(Math.abs(value - truth) < 1e-6, `it gave the value ${value} for a point of ${truth}`);
      const allowed = (converged ? CONVERGED_ERROR : ROUGH_ERROR) * tested.maximum;
      ensure(value >= tested.maximum - allowed, `it ended at ${value}, not ${tested.maximum}`);
      ensure(converged || !subject.exact, 'it did not converge');
    });
  }
}

async function checkEnding(subject: Subject): Promise<void> {
  for (let answers = 0; answers < 4; answers++) {
    let calls = 0;
    const result = await maximize(subject, functionOf(answers + 1), {}, () => ++calls <= answers);
    ensure(
      calls <= answers + 1,
      'It called the oracle again after the oracle had ended the search.',
    );
    ensure(answers > 0 || result.value === -Infinity, 'It gave a value that it was never told.');
  }
}

async function checkLimits(subject: Subject): Promise<void> {
  for (let seed = 0; seed < 4; seed++) {
    const remaining = { work: Infinity, seconds: Infinity };
    await maximize(subject, functionOf(seed), { remaining }, () => {
      ensure(remaining.work > 0, 'It called the oracle with no work left.');
      remaining.work = 0;
      return true;
    });
  }
}

async function checkNoCoordinates(subject: Subject): Promise<void> {
  const constant = { shape: { dimension: 0 }, maximum: 7, cutsAt: () => [{ value: 7, slope: [] }] };
  const { value } = await maximize(subject, constant);
  ensure(value === constant.maximum, `It gave ${value} for the constant ${constant.maximum}.`);
}

/** With the option `exact`, a solver must also see for itself that it has converged. */
export function dualSolverChecks(subject: Subject): Check[] {
  return [
    { name: 'finds the maxima of concave functions', run: () => checkMaxima(subject) },
    { name: 'ends when the oracle does', run: () => checkEnding(subject) },
    { name: 'keeps to its limits', run: () => checkLimits(subject) },
    { name: 'copes with no coordinates', run: () => checkNoCoordinates(subject) },
  ];
}
