import { type Assignment, kindsOf, type Problem, type Task } from '@pincer/core';
import { answerOf } from '../answer.js';
import { type Compiled, compile } from '../compile/compile.js';
import { describe } from '../expressions/arguments.js';
import { Evaluator } from '../expressions/evaluate.js';
import { type Condition, weigh } from '../expressions/expressions.js';
import { add, multiply, subtract, tenTo, toDecimal } from '../expressions/numbers.js';
import { outcomeOfSolution } from '../outcome.js';
import type { Level, Question } from '../question.js';
import { isRecord } from '../saved/fields.js';
import { bitsOf } from '../saved/values.js';
import { coarseLevel } from '../search/coarse-level.js';

/** One cost with the same order: a step at any priority outweighs the span of all below it. */
function mergeLevels(levels: readonly Level[]): Level {
  const sense = levels.every((level) => level.sense === 'maximize') ? 'maximize' : 'minimize';
  const costs = levels.map((level) => level.cost);
  const cost = costs.reduceRight((below, higher) => {
    const span = subtract(below.greatest, below.least);
    const weight = multiply(add(span, tenTo(-below.decimals)), tenTo(higher.decimals));
    return weigh([higher, below], [weight, 1]);
  });
  return { priority: 0, sense, cost };
}

/** Only where this holds do the bits give each variable a value. */
function hasValues({ integers, domains }: Question, solution: Evaluator): boolean {
  return (
    integers.every(({ quantity, range }) => (solution.amountOf(quantity) as number) <= range) &&
    domains.every((domain) => solution.holds(domain))
  );
}

/** The searches for tours need costs that doubles hold, which computed distances are not. */
function* compileForTours(
  question: Question,
  required: readonly Condition[],
  level: Level,
): Task<Compiled> {
  const exact = yield* compile(question, { required, level });
  const needsFewer = exact.formula.hugeWeights && kindsOf(exact.formula).includes('circuit');
  const coarse = needsFewer && coarseLevel(level);
  return coarse
    ? { ...(yield* compile(question, { required, level: coarse })), isRounded: true }
    : exact;
}

/** A model as one problem. Its digits are the bits of its variables, in their order. */
export function* modelProblem(question: Question): Task<Problem> {
  const { bitCount, requirements, levels, variableCount, goals } = question;
  const level = mergeLevels(levels);
  const required = requirements.map(({ condition }) => condition);
  const { formula, assignmentOf, isRounded } = yield* compileForTours(question, required, level);
  const solutionAt = (assignment: Assignment): Evaluator =>
    new Evaluator(assignment.slice(0, bitCount));
  return {
    kind: 'model',
    // Any slack tells a writer that the weights are not the model's own.
    formula: isRounded ? { ...formula, objective: { ...formula.objective, slack: 1n } } : formula,
    size: bitCount,
    readAs: {
      layout: 'JSON',
      size: { variables: variableCount, requirements: requirements.length, goals: goals.length },
    },
    decode: (assignment) => assignment.slice(0, bitCount),
    encode(digits) {
      const solution = new Evaluator(digits);
      if (hasValues(question, solution)) return assignmentOf(solution);
      const assignment = new Uint8Array(formula.variableCount);
      assignment.set(digits);
      return assignment;
    },
    objectiveOf: (assignment) =>
      toDecimal(
        multiply(solutionAt(assignment).amountOf(level.cost), level.sense === 'minimize' ? 1 : -1),
      ),
    describe(assignment) {
      const answer = answerOf(question, outcomeOfSolution(question, solutionAt(assignment)));
      const each = answer.levels.map(({ priority, sense, objective }) => ({
        priority,
        sense,
        objective,
      }));
      return { values: answer.values, broken: answer.broken, levels: each };
    },
    fromJson: ({ values }) => (isRecord(values) ? bitsOf(question, values) : undefined),
    faultOf(assignment) {
      const solution = solutionAt(assignment);
      const broken =
        hasValues(question, solution) &&
        requirements.find(({ condition }) => !solution.holds(condition));
      return broken
        ? `it breaks ${describe(broken.label)}`
        : 'its digits give some variable no value';
    },
  };
}
