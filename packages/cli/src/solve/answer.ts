import type { Problem, Result, Sense, StageReport, Status, StopReason } from '@pincer/core';

/** What the command reports, in the user's terms. The two figures are in full digits. */
export interface Answer {
  readonly status: Status;
  /** `null`, like `kind` and `pipeline`, when the run was stopped before the file was read. */
  readonly sense: Sense | null;
  readonly kind: string | null;
  readonly objective: string | null;
  readonly bound: string | null;
  readonly gap: number | null;
  readonly assignment: string | null;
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
}

const DIGIT_ZERO = 48;

export function digitsOf(assignment: Uint8Array): string {
  return Buffer.from(assignment.map((value) => DIGIT_ZERO + value).buffer).toString('latin1');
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
    details: (solution && problem.describe?.(solution.assignment)) ?? {},
    foundBy,
    provedBy,
    seconds: toMilliseconds(readSeconds + result.seconds),
    readSeconds: toMilliseconds(readSeconds),
    work: Math.round(result.work),
    stoppedBy,
    pipeline,
    stages: result.stages.map((stage) => ({ ...stage, seconds: toMilliseconds(stage.seconds) })),
  };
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
