import type { Multiple, ProofLog } from '../contracts/proof-log.js';
import type { Simplified } from '../contracts/stages.js';
import type { Formula } from '../formula/formula.js';
import { type Assignment, negate } from '../formula/literal.js';
import type { Certificate } from './certificate.js';
import { nameOf } from './proof-text.js';
import { StageLog } from './stage-log.js';

/** How a formula, the file's own or a simplified one, appears in the proof. */
export interface Embedding {
  /** The proof's literal for each variable. */
  readonly variables: Int32Array;
  /** The same for each soft clause's selector. It is not read for a unit clause. */
  readonly selectors: Int32Array;
  /** These add up to: the file's cost ≥ this formula's cost + `offset`. */
  readonly reformulation: readonly Multiple[];
  readonly offset: bigint;
  /** To an assignment of the file's formula. */
  lift(assignment: Assignment): Assignment;
}

/** The run's proof, as the stages on one formula see it. */
export class FormulaProof {
  private readonly children = new WeakMap<Simplified, FormulaProof>();

  /** It certifies at once what a board knows from the start: the constant, or an empty clause. */
  private constructor(
    readonly certificate: Certificate,
    readonly formula: Formula,
    readonly embedding: Embedding,
  ) {
    const { writer } = certificate;
    certificate.certify(formula.constant + embedding.offset, () => embedding.reformulation);
    if (!formula.contradictory) return;
    const contradiction = writer.rup({ literals: [], degree: 1 });
    certificate.certify('infeasible', () => [[contradiction, 1n]]);
  }

  /** The file's constant is the weight of its empty soft clauses, whose selectors are false. */
  static ofFile(certificate: Certificate, formula: Formula): FormulaProof {
    const { writer, places } = certificate;
    const reformulation = places.dropped
      .filter(({ weight, isTautology }) => weight > 0n && !isTautology)
      .map(({ place, weight }): Multiple => {
        const literals = [negate(nameOf('selector', place))];
        return [writer.rup({ literals, degree: 1 }), weight];
      });
    return new FormulaProof(certificate, formula, {
      variables: new Int32Array(formula.variableCount).map((_, i) => nameOf('input', i + 1)),
      selectors: Int32Array.from(places.soft, (place) => nameOf('selector', place)),
      reformulation,
      offset: 0n,
      lift: (assignment) => assignment,
    });
  }

  openLog(): ProofLog {
    return new StageLog(this);
  }

  addChild(simplified: Simplified, embedding: Embedding): void {
    this.children.set(
      simplified,
      new FormulaProof(this.certificate, simplified.formula, embedding),
    );
  }

  /** There is none if the simplifier did not log its steps. */
  childOf(simplified: Simplified): FormulaProof | undefined {
    return this.children.get(simplified);
  }
}
