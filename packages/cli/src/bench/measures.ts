import { PincerError, type Sense } from '@pincer/core';
import { percent } from '../wording.js';
import { distance, isEqual } from './figures.js';
import { isProved, type JudgedRun } from './judge.js';
import { AVERAGES, type Average } from './summary.js';

/** Something that can be read off a run, and so be a column of a table or an axis of a chart. */
export interface Measure {
  /** As `--show` names it, without the average. */
  readonly name: string;
  /** What one run's value is called. */
  readonly label: string;
  /** What the figure over the files is called. */
  readonly title: string;
  readonly average: Average;
  /** Which way is better, where that is known. */
  readonly sense?: Sense;
  /** A run may lack it, so a table says how many files the figure comes from. */
  readonly isPartial?: boolean;
  of(run: JudgedRun): number | undefined;
  format(value: number): string;
}

type Definition = Pick<Measure, 'of'> & Partial<Measure>;

/** Four digits, or all those before the point. */
function formatNumber(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : +value.toPrecision(4));
}

const fixed = (digits: number) => (value: number) => value.toFixed(digits);

/**
 * For costs this is the MaxSAT Evaluation's (1 + best) ÷ (1 + found), written so that it also
 * serves maximised and negative objectives. A file with no solution at all has no score.
 */
export function scoreOf(value: string | number | null, run: JudgedRun): number | undefined {
  const { best, flag, reference } = run;
  if (best === undefined && reference?.kind !== 'feasible') return undefined;
  if (value === null || flag !== undefined) return 0;
  return Math.max(0, 1 - distance(value, best ?? value, 1));
}

/** The objective of a run that was not flagged. */
export function soundObjective({ objective, flag }: JudgedRun): string | undefined {
  return (flag === undefined && objective) || undefined;
}

function gapToBest(run: JudgedRun): number | undefined {
  const objective = soundObjective(run);
  return objective === undefined ? undefined : distance(objective, run.best ?? objective);
}

function isBestReached(run: JudgedRun): boolean {
  const objective = soundObjective(run);
  return objective !== undefined && isEqual(objective, run.best ?? objective);
}

function penalisedTime(run: JudgedRun): number | undefined {
  if (run.timeLimit === null) return undefined;
  return isProved(run) ? run.seconds : 2 * run.timeLimit;
}

const COUNT = { average: AVERAGES.total, sense: 'maximize', format: String } as const;
const SCORE = { sense: 'maximize', format: fixed(3) } as const;

const BUILT_IN = new Map<string, Definition>([
  ['proved', { ...COUNT, title: 'proved', of: (run) => Number(isProved(run)) }],
  ['reached', { ...COUNT, title: 'reached', of: (run) => Number(isBestReached(run)) }],
  [
    'par2',
    { label: 'PAR-2', title: 'PAR-2', sense: 'minimize', format: fixed(2), of: penalisedTime },
  ],
  ['score', { ...SCORE, title: 'score', of: (run) => scoreOf(run.objective, run) }],
  ['gap', { isPartial: true, sense: 'minimize', format: percent, of: gapToBest }],
  [
    'bound',
    {
      ...SCORE,
      label: 'bound score',
      title: 'bound score',
      of: (run) => (run.isOutside ? undefined : scoreOf(run.bound, run)),
    },
  ],
  ['objective', { isPartial: true, of: (run) => numberOf(soundObjective(run)) }],
  [
    'seconds',
    { isPartial: true, format: fixed(2), of: (run) => (run.fault ? undefined : run.seconds) },
  ],
  ['work', { isPartial: true, of: (run) => run.work }],
]);

function numberOf(figure: string | undefined): number | undefined {
  return figure === undefined ? undefined : Number(figure);
}

/**
 * Each stage's figures, as `STAGE.METRIC` and as `METRIC` alone. Of several stages that report one,
 * the last counts, but the seconds and work of the stages of one name add up.
 */
export function metricsOf({ stages = [] }: JudgedRun): Map<string, number> {
  const all = new Map<string, number>();
  for (const stage of stages) {
    for (const [metric, value] of Object.entries(stage.metrics)) {
      all.set(metric, value);
      if (metric !== 'seconds' && metric !== 'work') all.set(`${stage.name}.${metric}`, value);
    }
    for (const cost of ['seconds', 'work'] as const) {
      const name = `${stage.name}.${cost}`;
      all.set(name, (all.get(name) ?? 0) + stage[cost]);
    }
  }
  return all;
}

export function isMetric({ name }: Measure): boolean {
  return !BUILT_IN.has(name);
}

/** Reads `NAME` or `NAME:AVERAGE`. A name that is not built in is a stage's metric. */
export function measureOf(text: string): Measure {
  const [, name, chosen] = /^([^:\s]+)(?::(.*))?$/s.exec(text) ?? [];
  const averages = Object.keys(AVERAGES);
  if (name === undefined || (chosen !== undefined && !averages.includes(chosen))) {
    const forms = `a name such as nodes, perhaps with one of :${averages.join(' :')}`;
    throw new PincerError('usage', `--show takes ${forms}, not "${text}".`);
  }
  const definition = BUILT_IN.get(name) ?? {
    isPartial: true,
    of: (run: JudgedRun) => metricsOf(run).get(name),
  };
  const defaults = { label: name, title: `mean ${name}`, average: AVERAGES.mean };
  const measure = { name, ...defaults, format: formatNumber, ...definition };
  if (chosen === undefined) return measure;
  const average = AVERAGES[chosen as keyof typeof AVERAGES];
  const format = measure.format === String ? formatNumber : measure.format;
  return { ...measure, average, format, title: `${chosen} ${measure.label}` };
}
