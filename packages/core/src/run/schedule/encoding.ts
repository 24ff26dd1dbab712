import type { Simplified, Simplifier } from '../../contracts/stages.js';
import { messageOf } from '../../errors.js';
import type { Formula } from '../../formula/formula.js';
import type { Plan } from '../../pipeline/plan.js';
import { unknownKindOf } from '../../plugins/plugin.js';
import type { Task } from '../../tasks/task.js';
import { Board } from '../board/board.js';
import { linkBoards } from '../board/link.js';
import { asAssignment, type Flowing } from './flowing.js';
import type { Scope } from './scope.js';
import { StageContext } from './stage-context.js';

/** The simplifier that core asks the container for, when a stage needs clauses. */
const ENCODER = 'encode';

/** One formula's encoding. All the stages that wait for it take its steps in turn. */
export interface Encoding {
  readonly steps: Task<Simplified | string>;
  /** The clauses, or why there are none. */
  outcome?: Simplified | string;
}

/** Whether some stage of the plan does not understand all of the formula's constraints. */
export function needsClauses(plan: Plan, formula: Formula): boolean {
  if (!formula.structure) return false;
  if (plan.kind === 'stage') return plan.readers.some((one) => unknownKindOf(one, formula));
  if (plan.kind === 'repeat') return needsClauses(plan.body, formula);
  return plan.children.some((child) => needsClauses(child, formula));
}

function endsRelaxed(plan: Plan, isHandedRelaxed: boolean): boolean {
  if (plan.kind === 'parallel') return false;
  if (plan.kind === 'repeat') return endsRelaxed(plan.body, isHandedRelaxed);
  if (plan.kind !== 'stage') {
    return plan.children.reduce((flow, child) => endsRelaxed(child, flow), isHandedRelaxed);
  }
  const { contract } = plan.plugin;
  return contract === 'relaxation' || (contract === 'bounder' && isHandedRelaxed);
}

/**
 * How many steps, from the first on, must run on the encoding together. A relaxed value has an
 * entry for each variable, so all who handle it need one formula. So do all after a simplifier.
 */
export function encodedSpan(steps: readonly Plan[], formula: Formula): number {
  const [first] = steps;
  if (first.kind === 'stage' && first.plugin.contract === 'simplifier') {
    return needsClauses(first, formula) ? steps.length : 0;
  }
  let span = 1;
  while (span < steps.length && endsRelaxed(steps[span - 1], span > 1)) span++;
  const isNeeded = span > 1 && steps.slice(0, span).some((step) => needsClauses(step, formula));
  return isNeeded ? span : 0;
}

function* encode(scope: Scope): Task<Simplified | string> {
  const { registry } = scope.run.settings;
  if (!registry.has(ENCODER)) return 'no encoder is installed: add @pincer/constraints';
  try {
    const refusal = registry.declines(ENCODER, scope.board.formula);
    if (refusal !== undefined) return refusal;
    const encoder: Simplifier = registry.resolve('simplifier', ENCODER);
    const context = new StageContext(ENCODER, { ...scope, budget: scope.run.budget });
    const encoded = yield* encoder.simplify(context);
    return encoded && !encoded.formula.structure ? encoded : `${ENCODER} left constraints`;
  } catch (error) {
    return messageOf(error);
  }
}

/** The clauses of the scope's formula, or `undefined` when it cannot be encoded. */
export function* encodingOf(scope: Scope): Task<Simplified | undefined> {
  const { encodings } = scope.run;
  const encoding = encodings.get(scope.board.formula) ?? { steps: encode(scope) };
  encodings.set(scope.board.formula, encoding);
  while (encoding.outcome === undefined && !scope.board.closed) {
    const step = encoding.steps.next();
    if (step.done) encoding.outcome = step.value;
    else yield step.value;
  }
  return typeof encoding.outcome === 'string' ? undefined : encoding.outcome;
}

/** Runs a plan on a child board that holds the encoding. */
export function* runEncoded(
  plan: Plan,
  scope: Scope,
  { formula, link }: Simplified,
  input: Flowing,
): Task<Flowing> {
  const board = new Board(formula, scope.run);
  const part = linkBoards(scope.board, board, link);
  try {
    const start = asAssignment(input);
    const handed = start ? link.lower?.(start) : input;
    const output = yield* scope.run.runPlan(plan, { ...scope, board }, handed);
    const assignment = asAssignment(output);
    return assignment ? link.lift(assignment) : output;
  } finally {
    scope.run.afterDraining(part);
  }
}
