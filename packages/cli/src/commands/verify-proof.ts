import { statSync } from 'node:fs';
import { type Bounds, CheckError, type CheckOptions, checkProof } from '@pincer/checker';
import { PincerError, type Problem } from '@pincer/core';
import {
  type CertifiedVerdict,
  clausePlacesOf,
  decompressed,
  readAs,
  verifyCertified,
} from '@pincer/problems';
import { EXIT } from '../exit-status.js';
import { displayName, readBytes } from '../io/input.js';
import { checkWritable } from '../io/output-file.js';
import { StreamedFile } from '../io/streamed-file.js';
import { print, printable } from '../io/terminal.js';
import { objectiveName } from '../wording.js';

export interface ProofFlags {
  readonly proof?: string;
  readonly kernel?: string;
  readonly opb?: string;
  readonly output: 'text' | 'json';
}

/** Refuses what cannot work, before anything is read. */
export function checkProofFlags(file: string, solution: string, flags: ProofFlags): void {
  const { proof, kernel, opb } = flags;
  if (proof === undefined) {
    if ((kernel ?? opb) === undefined) return;
    throw new PincerError('usage', '--kernel and --opb need --proof.');
  }
  if (file === '-' || statSync(file, { throwIfNoEntry: false })?.isFIFO()) {
    throw new PincerError('usage', 'With --proof the problem is read twice, so it must be a file.');
  }
  checkWritable(kernel, [file, solution, proof]);
  checkWritable(opb, [file, solution, proof], [kernel]);
}

function formatOf(problem: Problem): CheckOptions['format'] {
  if (clausePlacesOf(problem).isDecision) return 'sat';
  return readAs(problem)?.layout.startsWith('CNF') ? 'cnf' : 'wcnf';
}

/** Gives the reason if the proof does not hold, and then writes no file. */
async function check(
  file: string,
  proof: string,
  problem: Problem,
  flags: ProofFlags,
): Promise<Bounds | string> {
  const format = formatOf(problem);
  const [kernel, opb] = [flags.kernel, flags.opb].map((path) =>
    path === undefined ? undefined : new StreamedFile(path),
  );
  const [formulaBytes, proofBytes] = [file, proof].map((path) =>
    decompressed(readBytes(path), displayName(path)),
  );
  try {
    const options = { format, onKernel: kernel?.write, onOpb: opb?.write };
    const bounds = await checkProof(formulaBytes, proofBytes, options);
    kernel?.keep();
    opb?.keep();
    return bounds;
  } catch (error) {
    if (!(error instanceof CheckError)) throw error;
    if (error.file === 'proof') return `${displayName(proof)}:${error.line}: ${error.reason}`;
    throw new PincerError('input', `${file}:${error.line}: for the proof checker, ${error.reason}`);
  } finally {
    kernel?.discard();
    opb?.discard();
  }
}

function describe(
  { status, objective, certifiedBound }: CertifiedVerdict,
  problem: Problem,
): string {
  if (status === 'infeasible') return 'certified infeasible';
  const found = objective === null ? 'no solution' : `${objectiveName(problem.kind)} ${objective}`;
  if (status === 'optimal') return `${found}, certified optimal`;
  const side = problem.formula.objective.sense === 'maximize' ? 'upper' : 'lower';
  return `${found}, certified ${side} bound ${certifiedBound}`;
}

/** The rest of `verify`, when there is a proof. */
export async function verifyWithProof(
  file: string,
  problem: Problem,
  solution: { readonly name: string; readonly text: string },
  flags: ProofFlags & { readonly proof: string },
): Promise<number> {
  const checked = await check(file, flags.proof, problem, flags);
  const verdict: CertifiedVerdict =
    typeof checked === 'string'
      ? { valid: false, objective: null, reason: checked, status: 'unknown', certifiedBound: null }
      : verifyCertified(problem, solution.text, checked.lower, { name: solution.name });
  const { valid, objective, reason = null, status, certifiedBound } = verdict;
  if (flags.output === 'json') {
    const basics = `"valid":${valid},"objective":${objective},"reason":${JSON.stringify(reason)}`;
    print(`{${basics},"status":"${status}","certifiedBound":${certifiedBound}}`);
  } else {
    print(valid ? `valid: ${describe(verdict, problem)}` : printable(`invalid: ${reason}`));
  }
  return valid ? EXIT.answered : EXIT.fault;
}
