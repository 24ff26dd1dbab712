import type {
  Problem,
  Result,
  RunEvent,
  Sense,
  StageReport,
  Status,
  StopReason,
} from '@pincer/core';
import { type ReadAs, readAs } from '@pincer/problems';
import { uptime } from '../io/interrupt.js';

/** What the command reports, in the user's terms. The two figures are in full digits. */
export interface Answer {
  readonly status: Status;
  /** `null`, like `kind` and `pipeline`, when the run was stopped before the file was read. */
  readonly sense: Sense | null;
  readonly kind: string | null;
  readonly objective: string | null;
  readonly bound: string | null;
  /** With a proof: the bound that it shows, and `null` if it shows that there is no solution. */
  readonly certifiedBound?: string | null;
  readonly gap: number | null;
  readonly assignment: string | null;
  readonly readAs: ReadAs | null;
  /** What the problem has to add, such as a `cycle`. */
  readonly details: Readonly<Record<string, unknown>>;
  readonly foundBy: string | null;
  readonly provedBy: string | null;
  /** From the start of the process. */
  readonly seconds: number;
  /** The part of `seconds` that went on starting and reading. */
  readonly readSeconds: number;
  readonly work: number;
  readonly stoppedBy: StopReason;
  readonly pipeline: string | null;
  readonly stages: readonly StageReport[];
  /** With `--broken`. */
  readonly broken?: readonly BrokenClause[];
  /** With `--best`: the best solutions in order, and why there are no more in the list. */
  readonly solutions?: readonly Ranked[];
  readonly listEndedBy?: 'count' | StopReason;
}

export interface BrokenClause {
  readonly weight: string;
  readonly clause: readonly number[];
}

export type Ranked = Pick<Answer, 'status' | 'objective' | 'assignment' | 'broken'>;

/** An answer, or the best so far of a run that has not stopped. */
export type Snapshot = Omit<Answer, 'stoppedBy'> & { readonly stoppedBy: StopReason | null };

const DIGIT_ZERO = 48;

export function digitsOf(assignment: Uint8Array): string {
  const digits = Buffer.allocUnsafe(assignment.length);
  for (let i = 0; i < digits.length; i++) digits[i] = DIGIT_ZERO + assignment[i];
  return digits.toString('latin1');
}

function toMilliseconds(seconds: number): number {
  return Math.round(1000 * seconds) / 1000;
}

export function answerOf(problem: Problem, result: Result, readSeconds: number): Answer {
  const { status, sense, gap, foundBy, provedBy, stoppedBy, pipeline, solution } = result;
  return {
    status,
    sense,
    kind: problem.kind,
    ...result.exact,
    gap,
    assignment: result.assignment && digitsOf(result.assignment),
    readAs: readAs(problem) ?? null,
    details: (solution && problem.describe?.(solution.assignment)) ?? {},
    foundBy,
    provedBy,
    seconds: toMilliseconds(uptime()),
    readSeconds: toMilliseconds(readSeconds),
    work: Math.round(result.work),
    stoppedBy,
    pipeline,
    stages: result.stages.map((stage) => ({ ...stage, seconds: toMilliseconds(stage.seconds) })),
  };
}

/** It claims no optimum, and leaves out what only the end of the run tells. */
export function snapshotOf(
  problem: Problem,
  event: Extract<RunEvent, { type: 'solution' }>,
  readSeconds: number,
): Snapshot {
  const { solution } = event;
  const result: Result = {
    ...event,
    status: 'feasible',
    sense: problem.formula.objective.sense,
    assignment: problem.decode(solution.assignment),
    lowerBound: 0n,
    foundBy: solution.foundBy,
    provedBy: null,
    stoppedBy: 'signal',
    work: 0,
    pipeline: '',
    stages: [],
  };
  return { ...answerOf(problem, result, readSeconds), stoppedBy: null, pipeline: null };
}

export function answerBeforeReading(stoppedBy: StopReason, seconds: number): Answer {
  return {
    status: 'unknown',
    sense: null,
    kind: null,
    objective: null,
    bound: null,
    gap: null,
    assignment: null,
    readAs: null,
    details: {},
    foundBy: null,
    provedBy: null,
    seconds: toMilliseconds(seconds),
    readSeconds: toMilliseconds(seconds),
    work: 0,
    stoppedBy,
    pipeline: null,
    stages: [],
  };
}
