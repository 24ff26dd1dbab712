import { countsOf } from '@pincer/charts/wording';
import type { Status, StopReason } from '@pincer/core';
import { alignColumns } from '../io/terminal.js';
import { detailRows, isDecision, objectiveName, percent } from '../wording.js';
import type { Answer, Ranked, Snapshot } from './answer.js';

/** The MaxSAT Evaluation's `s` line and exit status for each of our statuses. */
export const COMPETITION: Readonly<Record<Status, { line: string; exitStatus: number }>> = {
  optimal: { line: 's OPTIMUM FOUND', exitStatus: 30 },
  feasible: { line: 's SATISFIABLE', exitStatus: 10 },
  infeasible: { line: 's UNSATISFIABLE', exitStatus: 20 },
  unknown: { line: 's UNKNOWN', exitStatus: 0 },
};

const ENDINGS: Readonly<Record<StopReason, string>> = {
  proof: 'a proof',
  gap: 'the gap limit',
  time: 'the time limit',
  work: 'the work limit',
  signal: 'a signal',
  finished: 'the end of the pipeline',
};

/** On a terminal, a longer value would scroll the rest of the answer away. */
const LONGEST_SHOWN = 400;

function describeStatus({ status, kind }: Answer): string {
  if (status === 'infeasible') {
    return `infeasible (there is no ${isDecision(kind) ? 'Hamiltonian cycle' : 'solution'})`;
  }
  if (status !== 'optimal' || !isDecision(kind)) return status;
  return 'optimal (a Hamiltonian cycle exists)';
}

/** Such as `qubo, Gset, couplers twice, 5 variables, 12 entries`. */
export function describeReading({ kind, readAs }: Answer): string | null {
  if (!readAs) return null;
  const { layout, couplers, size } = readAs;
  const counts = countsOf(size);
  return [kind, layout, ...(couplers ? [`couplers ${couplers}`] : []), ...counts].join(', ');
}

function describeEnding({ stoppedBy, status, kind }: Answer): string {
  if (kind === null) return `${ENDINGS[stoppedBy]}, while reading`;
  const isRounded = stoppedBy === 'proof' && status === 'feasible';
  return isRounded ? 'a proof that holds only for rounded weights' : ENDINGS[stoppedBy];
}

function presentRows(rows: readonly [string, string | null][]): [string, string][] {
  return rows.filter((row): row is [string, string] => row[1] !== null);
}

/** The answer without its solution, as labelled rows. */
export function summaryRows(answer: Answer): [string, string][] {
  const figures: [string, string | null][] = [
    [objectiveName(answer.kind), answer.objective],
    [answer.sense === 'maximize' ? 'upper bound' : 'lower bound', answer.bound],
    ['certified', answer.certifiedBound === null ? 'infeasible' : (answer.certifiedBound ?? null)],
    ['gap', answer.gap === null ? null : percent(answer.gap)],
  ];
  return presentRows([
    ['status', describeStatus(answer)],
    ...(isDecision(answer.kind) ? [] : figures),
    ['found by', answer.foundBy],
    ['proved by', answer.provedBy],
    ['stopped by', describeEnding(answer)],
    ['time', `${answer.seconds.toFixed(2)} s`],
    ['pipeline', answer.pipeline],
    ['read as', describeReading(answer)],
  ]);
}

function brokenRows({ broken }: Ranked, label: string): [string, string][] {
  if (broken?.length === 0) return [[label, 'none']];
  return (broken ?? []).map(({ weight, clause }) => [label, [weight, ...clause, 0].join(' ')]);
}

/** What `--best` and `--broken` add. */
function extraRows(answer: Answer): [string, string][] {
  const { solutions, listEndedBy, kind } = answer;
  if (!solutions || !listEndedBy) return brokenRows(answer, 'broken');
  const rows = solutions.flatMap((one, i): [string, string][] => {
    const doubt = one.status === 'optimal' ? '' : ' (rank not proved)';
    const summary = `${objectiveName(kind)} ${one.objective}${doubt}: ${one.assignment}`;
    return [[`solution ${i + 1}`, summary], ...brokenRows(one, '  broken')];
  });
  if (listEndedBy === 'count') return rows;
  const isAll = listEndedBy === 'proof' && solutions.every(({ status }) => status === 'optimal');
  return [...rows, ['list ended', isAll ? 'there are no more' : `by ${ENDINGS[listEndedBy]}`]];
}

export function solutionRows(answer: Answer): [string, string][] {
  const { details, assignment } = answer;
  const { names, ...rest } = details;
  const rows = detailRows(rest);
  // Sides and cycles hold the names themselves. Spins and digits are in the order of the names.
  const key = names && !('sides' in rest) ? detailRows({ names }) : [];
  const own = rows.length > 0 ? rows : presentRows([['assignment', assignment]]);
  return [...key, ...own, ...extraRows(answer)];
}

export function textForm(answer: Answer, isForTerminal: boolean): string {
  const shorten = ([label, value]: [string, string]): [string, string] =>
    isForTerminal && value.length > LONGEST_SHOWN
      ? [label, `${value.slice(0, LONGEST_SHOWN)}… (--solution FILE saves all of it)`]
      : [label, value];
  return alignColumns([...summaryRows(answer), ...solutionRows(answer).map(shorten)]);
}

/** These are already JSON numbers, with more digits than a double may hold. */
const FIGURES = ['objective', 'bound', 'certifiedBound', 'weight'];
/** Lists of objects that hold such figures. */
const LISTS = ['solutions', 'broken'];

/** `data` is the problem's own, so none of its keys marks a figure. */
function jsonOf(object: object, data: object = {}): string {
  const members = Object.entries({ ...object, ...data }).map(([key, value]) => {
    let text = JSON.stringify(value);
    if (FIGURES.includes(key) && !(key in data)) text = `${value}`;
    if (LISTS.includes(key) && !(key in data))
      text = `[${(value as object[]).map((item) => jsonOf(item))}]`;
    return `${JSON.stringify(key)}:${text}`;
  });
  return `{${members.join(',')}}`;
}

export function jsonForm({ details, ...answer }: Snapshot): string {
  return jsonOf(answer, details);
}

/** The Pseudo-Boolean Competition names each literal, where the MaxSAT Evaluation gives digits. */
function valuesOf({ kind, details }: Snapshot, digits: string): string {
  if (kind !== 'pseudo-boolean') return digits;
  const names = details.names as readonly string[] | undefined;
  const literal = (digit: string, i: number): string =>
    (digit === '1' ? '' : '-') + (names?.[i] ?? `x${i + 1}`);
  return Array.from(digits, literal).join(' ');
}

/** `lastCost` is that of the last `o` line already printed. */
export function competitionForm(answer: Snapshot, lastCost: string | null = null): string {
  const lines = [COMPETITION[answer.status].line];
  if (answer.objective !== null && answer.objective !== lastCost) {
    lines.unshift(`o ${answer.objective}`);
  }
  if (answer.assignment !== null) lines.push(`v ${valuesOf(answer, answer.assignment)}`);
  return lines.join('\n');
}
