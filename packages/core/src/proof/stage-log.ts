import type {
  Definition,
  Derivation,
  Inequality,
  Multiple,
  ProofLog,
} from '../contracts/proof-log.js';
import type { Simplified } from '../contracts/stages.js';
import { withRoom } from '../formula/clause-list.js';
import { type Assignment, literalOf, negate, variableOf } from '../formula/literal.js';
import type { FormulaProof } from './formula-proof.js';
import type { ProofWriter } from './proof-writer.js';

/** Turns one stage's literals and costs into the file's, and hands them to the writer. */
export class StageLog implements ProofLog {
  private readonly writer: ProofWriter;
  /** The proof's literal for each of the stage's variables, and 0 for one not yet used. */
  private names: Int32Array;
  private clause = new Int32Array(0);

  constructor(private readonly proof: FormulaProof) {
    this.writer = proof.certificate.writer;
    this.names = proof.embedding.variables.slice();
  }

  select(clause: number, literal: number): void {
    const { formula, embedding } = this.proof;
    this.names = withRoom(this.names, variableOf(literal) + 1);
    const selector = embedding.selectors[clause - formula.hardCount];
    this.names[variableOf(literal)] = selector ^ (literal & 1);
  }

  addClause(literals: ArrayLike<number>, size: number = literals.length): number {
    if (size > this.clause.length) this.clause = new Int32Array(2 * size);
    for (let i = 0; i < size; i++) this.clause[i] = this.nameOf(literals[i]);
    return this.writer.clause(this.clause, size);
  }

  addInequality(inequality: Inequality, hints?: readonly number[]): number {
    return this.writer.rup({ ...inequality, literals: this.rename(inequality.literals) }, hints);
  }

  define(literal: number, inputs: readonly number[], count: number): Definition {
    const reify = (witness: number, literals: number[], degree: number): number => {
      const coefficients = [degree, ...literals.map(() => 1)];
      return this.writer.red({ literals: [witness, ...literals], coefficients, degree }, witness);
    };
    const name = this.nameOf(literal);
    const names = this.rename(inputs);
    return {
      implies: reify(negate(name), names, count),
      impliedBy: reify(name, names.map(negate), names.length - count + 1),
    };
  }

  combine(constraints: readonly Multiple[], divisor?: number, axioms?: readonly number[]): number {
    return this.writer.pol(constraints, divisor, axioms && this.rename(axioms));
  }

  delete(constraints: readonly number[]): void {
    this.writer.del(constraints);
  }

  cutOff(solution: Assignment, reformulation: readonly Multiple[]): number {
    const { certificate, embedding } = this.proof;
    const improvement = certificate.improveOn(embedding.lift(solution));
    return this.writer.pol([...embedding.reformulation, ...reformulation, [improvement, 1n]]);
  }

  certify(bound: bigint | 'infeasible', reformulation: () => readonly Multiple[]): void {
    const { certificate, embedding } = this.proof;
    const whole = (): Multiple[] => [...embedding.reformulation, ...reformulation()];
    if (bound === 'infeasible') certificate.certify(bound, reformulation);
    else certificate.certify(bound + embedding.offset, whole);
  }

  handOver(simplified: Simplified, { variables, selectors, reformulation }: Derivation): void {
    const { embedding } = this.proof;
    const { link } = simplified;
    this.proof.addChild(simplified, {
      variables: Int32Array.from(variables, (variable) => this.nameOf(literalOf(variable))),
      selectors: Int32Array.from(selectors, (literal) => this.nameOf(literal)),
      reformulation: [[this.writer.pol([...embedding.reformulation, ...reformulation]), 1n]],
      offset: embedding.offset + link.offset,
      lift: (assignment) => embedding.lift(link.lift(assignment)),
    });
  }

  private nameOf(literal: number): number {
    const variable = variableOf(literal);
    if (variable >= this.names.length) this.names = withRoom(this.names, variable + 1);
    this.names[variable] ||= this.writer.addVariable();
    return this.names[variable] ^ (literal & 1);
  }

  private rename(literals: ArrayLike<number>): number[] {
    const names: number[] = [];
    for (let i = 0; i < literals.length; i++) names.push(this.nameOf(literals[i]));
    return names;
  }
}
