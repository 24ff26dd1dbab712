import { type InputFile, isPincerError, type Problem, type Task } from '@pincer/core';
import { readModel } from '../saved/read.js';
import { Statements } from '../statements.js';
import { Variables } from '../variables.js';
import { modelProblem } from './problem.js';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},\n]/g;

/** The line on which an item of one of the outer lists starts, in valid JSON. */
function lineOfItem(text: string, section: string, index: number): number {
  let [line, depth, item] = [1, 0, 0];
  let key = '';
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '\n') line++;
    else if (depth === 1 && token[0] === '"') key = token;
    else if (depth === 2 && key === `"${section}"`) {
      if (item === index) return line;
      if (token === ',') item++;
    }
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
  }
  return 1;
}

function lineOfFault(text: string, message: string): number {
  const [, section, index] = /^(\w+)\[(\d+)\]: /.exec(message) ?? [];
  if (section) return lineOfItem(text, section, Number(index));
  return Number(/^This is not valid JSON at line (\d+)/.exec(message)?.[1] ?? 1);
}

export function* readModelFile(file: InputFile): Task<Problem> {
  const text = yield* file.text();
  const statements = new Statements(new Variables());
  try {
    yield* readModel(text, statements);
  } catch (error) {
    if (!isPincerError(error, 'input')) throw error;
    file.fail(error.message, lineOfFault(text, error.message));
  }
  const question = statements.question();
  const { length } = question.levels;
  if (length > 1) {
    file.warn(
      `the objective weighs ${length} priorities into one number; "levels" gives each alone`,
      1,
    );
  }
  return yield* modelProblem(question);
}
