import { type Bounds, conclude } from './conclusion.js';
import { assuming, type Constraint, implies, negation } from './constraint.js';
import { evaluate } from './cutting-planes.js';
import { quote, reject } from './errors.js';
import type { Kernel } from './kernel.js';
import { type LineReader, wordsOf } from './lines.js';
import { costBelow, costOf, type Instance } from './solutions.js';
import { Statement } from './statement.js';
import { NEGATED_GOAL } from './trail.js';
import { isNegated, negate, variableOf } from './variables.js';

export const HEADER = 'pseudo-Boolean proof version 3.0';

/**
 * Checks a proof rule by rule. Invariant: if some solution costs less than `bestLogged`, then an
 * optimal one extends to a model of every constraint so far, deleted or not.
 */
export class ProofReader implements LineReader {
  bounds: Bounds | undefined;
  private section: 'header' | 'rules' | 'conclusion' | 'end' | 'over' = 'header';
  private words: string[] = [];
  private bestLogged: bigint | undefined;
  /** The constraints of `soli`. Like the formula's, they are in the core set. */
  private readonly improvements = new Set<number>();
  /** For each variable that the formula lacks, an id before which no constraint names it. */
  private readonly firstIds: number[] = [];

  constructor(
    private readonly instance: Instance,
    private readonly kernel: Kernel | undefined,
  ) {}

  readLine(line: string): void {
    if (this.section === 'header') {
      if (line.trim() !== HEADER) reject(`the first line must be "${HEADER}"`);
      this.section = 'rules';
      return;
    }
    const comment = line.indexOf('%');
    for (const word of wordsOf(comment < 0 ? line : line.slice(0, comment))) {
      if (this.section === 'over') return;
      if (word === ';') this.checkStatement();
      else this.words.push(word);
    }
  }

  finish(): void {
    if (this.section !== 'over') reject('the proof is cut off');
  }

  private checkStatement(): void {
    const { words, instance, kernel } = this;
    const statement = new Statement(words, instance.variables);
    this.words = [];
    if (this.section === 'conclusion') {
      statement.expect('conclusion');
      this.bounds = conclude(statement, instance, this.bestLogged);
      kernel?.conclude(words);
      this.section = 'end';
    } else if (this.section === 'end') {
      statement.expect('end', 'pseudo-Boolean', 'proof');
      this.section = 'over';
    } else if (statement.accept('output')) {
      statement.expect('NONE');
      this.section = 'conclusion';
    } else {
      const derived = this.checkRule(statement, words);
      this.noteNewVariables();
      if (derived) instance.database.add(derived);
      if (derived) kernel?.noteAdded();
    }
    statement.expectEnd();
  }

  /** Returns the constraint that the rule derives, if any. */
  private checkRule(statement: Statement, words: string[]): Constraint | undefined {
    const rule = statement.word();
    switch (rule) {
      case 'rup':
        return this.checkPropagation(statement);
      case 'pol': {
        const { kernel } = this;
        const renumber =
          kernel && ((place: number, id: number) => kernel.renumber(words, place, id));
        const result = evaluate(statement, this.instance.database, renumber);
        kernel?.copy(words);
        return result;
      }
      case 'red':
        return this.checkRedundance(statement);
      case 'soli': {
        const improvement = this.logSolution(statement.literals());
        this.kernel?.copy(words);
        return improvement;
      }
      case 'del':
        statement.expect('id');
        while (!statement.isOver) this.delete(statement.id());
        return undefined;
      case 'f': {
        const { constraintCount } = this.instance;
        const count = statement.integer();
        if (count === BigInt(constraintCount)) return undefined;
        return reject(`the proof is for ${count} constraints, but there are ${constraintCount}`);
      }
      default:
        return reject(`${quote(rule)} is none of the rules f, rup, pol, red, soli and del`);
    }
  }

  private checkPropagation(statement: Statement): Constraint {
    const { kernel } = this;
    const { database } = this.instance;
    const goal = statement.constraint();
    if (statement.accept(':')) {
      const hints: number[] = [];
      while (!statement.isOver) hints.push(statement.accept('~') ? NEGATED_GOAL : statement.id());
      if (!hints.includes(NEGATED_GOAL)) hints.unshift(NEGATED_GOAL);
      const last = database.findHintedConflict(goal, hints);
      if (last < 0) reject('the hints lead to no conflict');
      // CakePB wants the conflict at the last hint.
      kernel?.rup(goal, hints.slice(0, last + 1));
    } else if (!database.follows(goal, kernel && ((...at) => kernel.explain(goal, ...at)))) {
      reject('unit propagation finds no conflict');
    }
    return goal;
  }

  /**
   * Redundance, where the witness sets one variable that the formula lacks. Take a model that
   * breaks the new constraint, and set the variable. Its cost stays. It then satisfies each
   * constraint whose remainder follows from the broken one, and any that lost no literal.
   */
  private checkRedundance(statement: Statement): Constraint {
    const { database, variableCount } = this.instance;
    const added = statement.constraint();
    statement.expect(':');
    const variable = statement.literal();
    statement.accept('->');
    const isTrue = statement.accept('1');
    if (!isTrue) statement.expect('0');
    if (isNegated(variable) || variableOf(variable) < variableCount) {
      reject('a witness may set only a variable that the formula lacks');
    }
    const witness = isTrue ? variable : negate(variable);
    const premise = negation(added);
    if (!implies(premise, assuming(added, witness))) reject('the witness misses the constraint');
    this.noteNewVariables();
    for (
      let id = this.firstIds[variableOf(variable) - variableCount];
      id <= database.lastId;
      id++
    ) {
      const other = database.get(id);
      if (!other.literals.includes(negate(witness))) continue;
      if (!implies(premise, assuming(other, witness)))
        reject(`the witness may break constraint ${id}`);
    }
    this.kernel?.red(added, witness);
    return added;
  }

  private logSolution(literals: readonly number[]): Constraint {
    const { objective = reject('there is no objective to improve'), database } = this.instance;
    const cost = costOf(literals, this.instance);
    if (this.bestLogged !== undefined && cost >= this.bestLogged) {
      reject(`the solution costs ${cost}, and so does not improve on ${this.bestLogged}`);
    }
    this.bestLogged = cost;
    this.improvements.add(database.lastId + 1);
    return costBelow(objective, cost);
  }

  private delete(id: number): void {
    if (id <= this.instance.constraintCount || this.improvements.has(id)) {
      reject(`constraint ${id} is in the core set, and may not be deleted`);
    }
    this.kernel?.delete(id);
    this.instance.database.delete(id);
  }

  private noteNewVariables(): void {
    const { variables, variableCount, database } = this.instance;
    const newCount = variables.count - variableCount;
    while (this.firstIds.length < newCount) this.firstIds.push(database.lastId + 1);
  }
}
