import type { Bounds } from './conclusion.js';
import { Database } from './database.js';
import { type Format, FormulaReader } from './formula.js';
import { Kernel, spell, spellTerms } from './kernel.js';
import { readLines, type Source } from './lines.js';
import { ProofReader } from './rules.js';
import type { Instance } from './solutions.js';
import { Variables } from './variables.js';

export interface CheckOptions {
  /** The default is `sat` for a file with a `p cnf` line, and otherwise `wcnf`. */
  readonly format?: Format;
  /** Gets the proof again, line by line, with the hints that a verified checker needs. */
  readonly onKernel?: (text: string) => void;
  /** Gets the formula in the OPB format, line by line, with the names that the proof uses. */
  readonly onOpb?: (text: string) => void;
}

async function readInstance(source: Source, format: Format | undefined): Promise<Instance> {
  const variables = new Variables();
  const database = new Database(variables);
  const reader = new FormulaReader(format, variables, (constraint) => database.add(constraint));
  await readLines('formula', source, reader);
  const objective = reader.isDecision ? undefined : reader.objective;
  const constraintCount = database.lastId;
  return { variables, database, objective, variableCount: variables.count, constraintCount };
}

function writeOpb(instance: Instance, write: (text: string) => void): void {
  const { variables, database, objective, variableCount, constraintCount } = instance;
  write(`* #variable= ${variableCount} #constraint= ${constraintCount}\n`);
  if (objective) write(`min: ${spellTerms(objective, variables)};\n`);
  for (let id = 1; id <= constraintCount; id++) write(`${spell(database.get(id), variables)} ;\n`);
}

/** Returns what a proof in VeriPB's format 3.0 shows about a formula, or throws a `CheckError`. */
export async function checkProof(
  formula: Source,
  proof: Source,
  { format, onKernel, onOpb }: CheckOptions = {},
): Promise<Bounds> {
  const instance = await readInstance(formula, format);
  if (onOpb) writeOpb(instance, onOpb);
  const reader = new ProofReader(instance, onKernel && new Kernel(instance, onKernel));
  await readLines('proof', proof, reader);
  return reader.bounds as Bounds;
}
