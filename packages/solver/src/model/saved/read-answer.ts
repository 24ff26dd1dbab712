import type { Status, StopReason } from '@pincer/core';
import { describe } from '../expressions/arguments.js';
import { Evaluator } from '../expressions/evaluate.js';
import { type Conflict, type LevelAnswer, type Outcome, outcomeOfSolution } from '../outcome.js';
import type { Question } from '../question.js';
import {
  arrayOf,
  at,
  documentOf,
  expected,
  type Fields,
  numberOf,
  recordOf,
  refuse,
  textOf,
} from './fields.js';
import { ANSWER_FORMAT } from './format.js';
import { bitsOf } from './values.js';

const STOP_REASONS: readonly StopReason[] = ['proof', 'gap', 'time', 'work', 'signal', 'finished'];

function oneOf<Word>(words: readonly Word[], value: unknown, field: string): Word {
  return words.includes(value as Word)
    ? (value as Word)
    : expected(words.join(' or '), field, value);
}

/** The solution that gives every variable its value, checked against each requirement. */
function solutionOf(question: Question, values: Fields): Evaluator {
  const solution = new Evaluator(bitsOf(question, values));
  const broken = question.requirements.find(({ condition }) => !solution.holds(condition));
  return broken ? refuse(`it breaks ${describe(broken.label)}`) : solution;
}

function conflictOf(saved: Fields): Conflict {
  const labels = Array.from(arrayOf(saved.labels, 'labels'), (label) => textOf(label, 'A label'));
  return { labels, isMinimal: oneOf([true, false], saved.isMinimal, 'isMinimal') };
}

function levelOf(saved: Fields, found: LevelAnswer, statuses: readonly Status[]): LevelAnswer {
  for (const key of ['priority', 'sense', 'objective'] as const) {
    if (saved[key] !== found[key]) expected(`${found[key]} in this model`, key, saved[key]);
  }
  const status = oneOf(statuses, saved.status, 'status');
  const bound = status === 'infeasible' ? null : numberOf(saved.bound, 'bound');
  if (status === 'optimal' && bound !== found.objective) expected('the objective', 'bound', bound);
  return { ...found, status, bound };
}

/** The solution and its objectives are checked. What was proved is taken on trust. */
export function readAnswer(source: unknown, question: Question): Outcome {
  const saved = documentOf(source, ANSWER_FORMAT);
  const values = saved.values === null ? undefined : recordOf(saved.values, 'values');
  const solution =
    values && at('This is no solution of the model', () => solutionOf(question, values));
  const status = oneOf<Status>(
    solution ? ['optimal', 'feasible'] : ['infeasible', 'unknown'],
    saved.status,
    'status',
  );
  const found = outcomeOfSolution(question, solution);
  const levels = arrayOf(saved.levels, 'levels');
  const count = found.levels.length;
  if (levels.length !== count) expected(`a list of ${count}`, 'levels', levels);
  const conflict = status === 'infeasible' ? recordOf(saved.conflict, 'conflict') : null;
  return {
    ...found,
    seconds: numberOf(saved.seconds, 'seconds'),
    levels: found.levels.map((level, i) => {
      const statuses: Status[] =
        status === 'feasible' && i < count - 1 ? ['optimal', status] : [status];
      return at(`levels[${i}]`, () => levelOf(recordOf(levels[i]), level, statuses));
    }),
    conflict: conflict && at('conflict', () => conflictOf(conflict)),
    stoppedBy: saved.stoppedBy === null ? null : oneOf(STOP_REASONS, saved.stoppedBy, 'stoppedBy'),
  };
}
