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
import { checkProofFlags, type ProofFlags, verifyWithProof } from './verify-proof.js';

export interface VerifyOptions extends InputOptions, ProofFlags {
  readonly plugin?: string[];
}

export async function verify(
  file: string,
  solution: string,
  options: VerifyOptions,
): Promise<number> {
  const { proof } = options;
  checkOneStandardInput([file, solution, proof]);
  checkProofFlags(file, solution, options);
  const text = await readText(solution);
  const problem = await loadProblem(file, { ...options, onWarning: warn });
  const name = displayName(solution);
  if (proof !== undefined)
    return verifyWithProof(file, problem, { name, text }, { ...options, proof });
  const { valid, objective, reason } = verifySolution(problem, text, { name });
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
