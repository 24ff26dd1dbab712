import { verifySolution } from '@pincer/problems';
import { EXIT } from '../exit-status.js';
import {
  checkOneStandardInput,
  displayName,
  type InputOptions,
  loadProblem,
  readText,
} from '../io/input.js';
import { print, printable, warn } from '../io/terminal.js';
import { isDecision, objectiveName } from '../wording.js';

export interface VerifyOptions extends InputOptions {
  readonly output: 'text' | 'json';
}

export async function verify(
  file: string,
  solution: string,
  options: VerifyOptions,
): Promise<number> {
  checkOneStandardInput([file, solution]);
  const text = await readText(solution);
  const problem = await loadProblem(file, { ...options, onWarning: warn });
  const { valid, objective, reason } = verifySolution(problem, text, {
    name: displayName(solution),
  });
  if (options.output === 'json') {
    print(`{"valid":${valid},"objective":${objective},"reason":${JSON.stringify(reason ?? null)}}`);
  } else if (!valid) {
    print(printable(`invalid: ${reason}`));
  } else {
    const { kind } = problem;
    print(
      `valid: ${isDecision(kind) ? 'a Hamiltonian cycle' : `${objectiveName(kind)} ${objective}`}`,
    );
  }
  return valid ? EXIT.answered : EXIT.fault;
}
