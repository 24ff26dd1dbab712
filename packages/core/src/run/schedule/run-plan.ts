import type { Simplified } from '../../contracts/stages.js';
import { sizeOf } from '../../formula/formula.js';
import { type GroupPlan, groupOf, type Plan, type RepeatPlan } from '../../pipeline/plan.js';
import { deriveSeed } from '../../random.js';
import { Budget } from '../../tasks/budget.js';
import { supervise } from '../../tasks/supervise.js';
import type { Task } from '../../tasks/task.js';
import { Board } from '../board/board.js';
import { linkBoards } from '../board/link.js';
import { spread } from '../remote/spread.js';
import { encodedSpan, encodingOf, needsClauses, runEncoded } from './encoding.js';
import { asAssignment, asRelaxed, type Flowing, fallback } from './flowing.js';
import { interleave } from './interleave.js';
import { runStage } from './run-stage.js';
import { childScope, type Scope } from './scope.js';

function isSimplifier(plan: Plan): boolean {
  return plan.kind === 'stage' && plan.plugin.contract === 'simplifier';
}

function hasBranches(plan: Plan): boolean {
  return plan.kind === 'parallel' || (plan.kind === 'sequence' && plan.children.some(hasBranches));
}

/** Runs any part of a pipeline, and returns its value. */
export function* runPlan(plan: Plan, scope: Scope, input: Flowing): Task<Flowing> {
  if (scope.board.closed) return fallback(scope, input);
  if (scope.spreadTo && !(plan.kind === 'sequence' && hasBranches(plan))) {
    return yield* spread(plan, scope, scope.spreadTo, input);
  }
  switch (plan.kind) {
    case 'sequence':
      return yield* runSteps(scope.spreadTo ? joinPlainSteps(plan) : plan.children, scope, input);
    case 'parallel':
      return yield* runBranches(plan, scope, input);
    case 'repeat':
      return yield* runRepeat(plan, scope, input);
    case 'stage': {
      if (isSimplifier(plan)) return yield* runSteps([plan], scope, input);
      const encoded = needsClauses(plan, scope.board.formula) && (yield* encodingOf(scope));
      if (encoded) return yield* runEncoded(plan, scope, encoded, input);
      const output = (yield* runStage(plan, scope, input)) as Flowing;
      return output ?? (plan.plugin.contract === 'bounder' ? input : fallback(scope, input));
    }
  }
}

/** Neighbouring steps with no branches go to another thread as one job. */
function joinPlainSteps({ children }: GroupPlan): Plan[] {
  const joined: Plan[] = [];
  const isPlain = (plan?: Plan): boolean => !!plan && !hasBranches(plan) && !isSimplifier(plan);
  for (const child of children) {
    const joinsLast = isPlain(child) && isPlain(joined.at(-1));
    joined.push(joinsLast ? groupOf('sequence', [joined.pop() as Plan, child]) : child);
  }
  return joined;
}

function* runSteps(steps: readonly Plan[], outer: Scope, input: Flowing): Task<Flowing> {
  const partings: (() => void)[] = [];
  let { board } = outer;
  let value = input;
  try {
    for (let index = 0; index < steps.length && !board.closed && !outer.board.closed; index++) {
      const step = steps[index];
      const scopeUpTo = (end: number): Scope =>
        childScope(outer, index, { board, feedsAnother: outer.feedsAnother || end < steps.length });
      const scope = scopeUpTo(index + 1);
      const span = board.formula.structure ? encodedSpan(steps.slice(index), board.formula) : 0;
      const encoded = span > 0 && (yield* encodingOf(scope));
      if (encoded) {
        const together = groupOf('sequence', steps.slice(index, index + span));
        value = yield* runEncoded(together, scopeUpTo(index + span), encoded, value);
        index += span - 1;
        continue;
      }
      if (step.kind !== 'stage' || !isSimplifier(step)) {
        value = yield* runPlan(step, scope, value);
        continue;
      }
      const simplified = (yield* runStage(step, scope, value)) as Simplified | undefined;
      if (!simplified) continue;
      board = new Board(simplified.formula, outer.run);
      board.provedBy = step.plugin.name;
      board.proof = scope.board.proof?.childOf(simplified);
      partings.push(linkBoards(scope.board, board, simplified.link));
      const start = asAssignment(value);
      value = start && simplified.link.lower?.(start);
    }
    return board === outer.board ? value : fallback(outer, input);
  } finally {
    for (const part of partings) outer.run.afterDraining(part);
  }
}

function* runBranches(plan: GroupPlan, scope: Scope, input: Flowing): Task<Flowing> {
  const branches = plan.children.map((child, index) => {
    const lane = { share: 1 };
    return { lane, task: runPlan(child, childScope(scope, index, { lane }), input) };
  });
  const { isTimed, executor } = scope.run.settings;
  const fairness = { byClock: isTimed, overlapsWaits: isTimed || executor !== undefined };
  yield* interleave(branches, { ...fairness, within: scope.lane });
  return fallback(scope, input);
}

function* runRepeat(plan: RepeatPlan, outer: Scope, input: Flowing): Task<Flowing> {
  const budget = new Budget(plan.limits, outer.budget);
  function* rounds(): Task<Flowing> {
    let value = input;
    for (let round = 0; round < plan.times; round++) {
      const seed = deriveSeed(outer.seed, `round ${round}`);
      const feedsAnother = outer.feedsAnother || plan.times > 1;
      const scope = childScope(outer, 0, { budget, seed, feedsAnother });
      const workBefore = budget.spent;
      value = yield* runPlan(plan.body, scope, asRelaxed(input) ?? value);
      if (budget.spent === workBefore && !canMakeProgress(scope)) break;
      yield sizeOf(outer.board.formula);
    }
    return value;
  }
  const shouldStop = (): boolean => outer.board.closed || budget.isSpent;
  const value = (yield* supervise(rounds(), { budget, shouldStop }))?.value;
  return asRelaxed(value) ?? fallback(outer, value ?? input);
}

/** False when every stage of a loop's body declined or failed, so that looping would never end. */
function canMakeProgress({ run, path, isReported }: Scope): boolean {
  if (!isReported) return true;
  return [...run.stages.values()].some(
    ({ id, outcome }) =>
      (id === path || id.startsWith(`${path}.`)) && outcome !== 'declined' && outcome !== 'failed',
  );
}
