import type { ProofOutput } from '../contracts/proof-log.js';
import { PincerError } from '../errors.js';
import type { Plan } from '../pipeline/plan.js';
import type { Board } from '../run/board/board.js';
import type { RunState } from '../run/run-state.js';
import { Certificate } from './certificate.js';
import { FormulaProof } from './formula-proof.js';

/** Begins the proof for a run's own board, unless the formula or a SAT engine rules one out. */
export function startProof(
  output: ProofOutput,
  plan: Plan,
  board: Board,
  run: RunState,
): FormulaProof {
  if (board.formula.structure) throw new PincerError('usage', 'A proof covers clauses only.');
  for (const { name, contract } of plan.plugins) {
    if (contract === 'sat-engine' && !run.settings.registry.resolve(contract, name).canTrace) {
      throw new PincerError('usage', `The SAT engine ${name} cannot log a proof.`);
    }
  }
  if (!plan.plugins.some(({ certifies }) => certifies)) {
    run.warn('No stage of this pipeline logs its bounds, so the proof shows only the solution.');
  }
  const certificate = new Certificate(board, output, (message) => run.warn(message));
  return FormulaProof.ofFile(certificate, board.formula);
}
