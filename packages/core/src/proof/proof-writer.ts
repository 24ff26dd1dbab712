import type { Inequality, Multiple } from '../contracts/proof-log.js';
import { PincerError } from '../errors.js';
import { isNegated } from '../formula/literal.js';
import { MAX_INDEX, nameOf, ProofText } from './proof-text.js';

/** What a proof ends by claiming. A missing bound is infinite. */
export interface Conclusion {
  readonly lower: bigint | undefined;
  /** The constraint that implies the lower bound. */
  readonly reason: number;
  readonly upper: bigint | undefined;
  /** Needed unless a logged solution reaches the upper bound. */
  readonly solution: Iterable<number> | undefined;
}

/** The rules of VeriPB's format 3.0, on literals made by `nameOf`. Each returns its new id. */
export class ProofWriter {
  private readonly out: ProofText;
  private variableCount = 0;

  constructor(
    write: (bytes: Uint8Array) => void,
    private lastId: number,
  ) {
    this.out = new ProofText(write);
    this.out.text(`pseudo-Boolean proof version 3.0\nf ${lastId} ;\n`);
  }

  addVariable(): number {
    if (this.variableCount < MAX_INDEX) return nameOf('extension', ++this.variableCount);
    throw new PincerError('input', `A proof adds at most ${MAX_INDEX} variables.`);
  }

  /** The rule `rup` for a clause: the first `size` literals. Most of a proof is these. */
  clause(literals: Int32Array, size: number): number {
    const { out } = this;
    out.text('rup');
    for (let i = 0; i < size; i++) out.term(literals[i]);
    out.text(' >= 1');
    return this.endRule();
  }

  /** Reverse unit propagation. With hints, the negated inequality propagates first and last. */
  rup(inequality: Inequality, hints?: readonly number[]): number {
    const { out } = this;
    this.state('rup', inequality);
    if (hints) {
      out.text(' : ~');
      for (const hint of hints) out.number(hint);
      out.text(' ~');
    }
    return this.endRule();
  }

  /** Redundance-based strengthening, where making one literal true mends any assignment. */
  red(inequality: Inequality, witness: number): number {
    this.state('red', inequality);
    const variable = witness & ~1;
    this.out.text(' :').literal(variable);
    this.out.text(isNegated(witness) ? ' -> 0' : ' -> 1');
    return this.endRule();
  }

  /** Cutting planes, in reverse Polish notation. */
  pol(constraints: readonly Multiple[], divisor = 1, axioms: readonly number[] = []): number {
    if (constraints.length === 0) return this.rup({ literals: [], degree: 0 });
    const { out } = this;
    out.text('pol');
    for (let i = 0; i < constraints.length; i++) {
      const [id, factor] = constraints[i];
      out.number(id);
      if (factor !== 1n) out.number(factor).text(' *');
      if (i > 0) out.text(' +');
    }
    for (const literal of axioms) out.literal(literal).text(' +');
    if (divisor > 1) out.number(divisor).text(' d');
    return this.endRule();
  }

  /** Logs a solution. The new constraint says that the objective is lower than its value. */
  soli(solution: Iterable<number>): number {
    this.list('soli', solution);
    return this.endRule();
  }

  del(constraints: readonly number[]): void {
    if (constraints.length === 0) return;
    this.out.text('del id');
    for (const id of constraints) this.out.number(id);
    this.out.text(' ;\n');
  }

  conclude({ lower, reason, upper, solution }: Conclusion, isDecision: boolean): void {
    const { out } = this;
    out.text('output NONE ;\nconclusion ');
    if (!isDecision) out.text(`BOUNDS ${lower ?? 'INF'} : ${reason} ${upper ?? 'INF'}`);
    else if (lower === undefined) out.text(`UNSAT : ${reason}`);
    else out.text(solution ? 'SAT' : 'NONE');
    if (solution) this.list(' :', solution);
    out.text(' ;\nend pseudo-Boolean proof ;\n').flush();
  }

  private state(rule: string, { literals, coefficients, degree }: Inequality): void {
    const { out } = this;
    out.text(rule);
    for (let i = 0; i < literals.length; i++) {
      out.number(coefficients ? coefficients[i] : 1).literal(literals[i]);
    }
    out.text(' >=').number(degree);
  }

  private list(lead: string, literals: Iterable<number>): void {
    this.out.text(lead);
    for (const literal of literals) this.out.literal(literal);
  }

  private endRule(): number {
    this.out.text(' ;\n');
    return ++this.lastId;
  }
}
