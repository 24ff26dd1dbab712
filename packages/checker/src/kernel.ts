import { type Constraint, clauseOf, negation } from './constraint.js';
import { HEADER } from './rules.js';
import type { Instance } from './solutions.js';
import { NEGATED_GOAL, NO_CONFLICT } from './trail.js';
import { isNegated, negate, type Variables, variableOf } from './variables.js';

export function spellTerms({ literals, coefficients }: Constraint, variables: Variables): string {
  let text = '';
  for (let i = 0; i < literals.length; i++) {
    text += `${coefficients[i]} ${variables.nameOf(literals[i])} `;
  }
  return text;
}

export function spell(constraint: Constraint, variables: Variables): string {
  return `${spellTerms(constraint, variables)}>= ${constraint.degree}`;
}

/**
 * Writes a proof again in the kernel format, where every propagation has its hints. The verdict
 * never depends on this file. The ids differ from the proof's, since each literal that is forced
 * with nothing assumed becomes a constraint, and `red` takes one more id for its subproof.
 */
export class Kernel {
  private lastId: number;
  /** The kernel's id for each of the proof's. */
  private readonly ids: number[];
  /** By variable: the unit constraint of one that is forced with nothing assumed. */
  private readonly units = new Map<number, number>();
  private contradiction: number | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly write: (text: string) => void,
  ) {
    this.lastId = instance.constraintCount;
    this.ids = Array.from({ length: this.lastId + 1 }, (_, id) => id);
    write(`${HEADER}\nf ${this.lastId} ;\n`);
  }

  /** The constraint written last has entered the database. */
  noteAdded(): void {
    this.ids.push(this.lastId);
  }

  /** Replaces an id among the words that follow a rule's name. */
  renumber(words: string[], place: number, id: number): void {
    words[place + 1] = `${this.ids[id]}`;
  }

  copy(words: readonly string[]): void {
    this.write(`${words.join(' ')} ;\n`);
    this.lastId++;
  }

  rup(goal: Constraint, hints: readonly number[]): void {
    const renumbered = hints.map((id) => this.ids[id]);
    this.writeRup(goal, renumbered);
  }

  /** Walks the trail back from the conflict, to find the constraints that led to it. */
  explain(goal: Constraint, conflict: number, rootSize: number): void {
    this.writeUnits(rootSize);
    if (this.contradiction !== undefined) {
      this.writeRup(goal, [this.contradiction]);
      return;
    }
    const { database } = this.instance;
    const { literals, reasons, values, size } = database.trail;
    const needed = new Set<number>();
    const units = new Set<number>();
    const steps: number[] = [];
    const use = (id: number): void => {
      if (steps.at(-1) === this.ids[id]) return;
      steps.push(this.ids[id]);
      for (const literal of (id === NEGATED_GOAL ? negation(goal) : database.get(id)).literals) {
        if (values[literal] >= 0) continue;
        const unit = this.units.get(variableOf(literal));
        if (unit === undefined) needed.add(negate(literal));
        else units.add(unit);
      }
    };
    use(conflict);
    for (let i = size - 1; i >= rootSize; i--) {
      if (needed.has(literals[i])) use(reasons[variableOf(literals[i])]);
    }
    this.writeRup(goal, [...units, ...steps.reverse()]);
  }

  red(added: Constraint, witness: number): void {
    const { variables } = this.instance;
    const value = isNegated(witness) ? 0 : 1;
    const variable = variables.nameOf(value === 1 ? witness : negate(witness));
    this.write(`red ${spell(added, variables)} : ${variable} -> ${value} : subproof\nqed ;\n`);
    this.lastId += 2;
  }

  /** The constraint must still be in the database, since it may be the reason for a unit. */
  delete(id: number): void {
    this.writeUnits(this.instance.database.trail.size);
    this.write(`deld ${this.ids[id]} ;\n`);
  }

  conclude(words: string[]): void {
    const hint = words[1] === 'BOUNDS' ? 3 : words[1] === 'UNSAT' ? 2 : undefined;
    if (hint !== undefined) this.renumber(words, hint, Number(words[hint + 1]));
    this.write(`output NONE ;\n${words.join(' ')} ;\nend pseudo-Boolean proof ;\n`);
  }

  private writeRup(goal: Constraint, hints: readonly number[]): number {
    const spelt = hints.map((id) => (id === NEGATED_GOAL ? '~' : id)).join(' ');
    this.write(`rup ${spell(goal, this.instance.variables)} : ${spelt} ;\n`);
    return ++this.lastId;
  }

  /** Not sooner than needed: between the halves of a definition, a unit would be a proof goal. */
  private writeUnits(rootSize: number): void {
    const { trail, rootConflict } = this.instance.database;
    let reason = NO_CONFLICT;
    let hints: number[] = [];
    while (this.units.size < rootSize) {
      const literal = trail.literals[this.units.size];
      if (reason !== trail.reasons[variableOf(literal)]) {
        reason = trail.reasons[variableOf(literal)];
        hints = [NEGATED_GOAL, ...this.rootHints(reason)];
      }
      this.units.set(variableOf(literal), this.writeRup(clauseOf([literal]), hints));
    }
    if (rootConflict === NO_CONFLICT) return;
    this.contradiction ??= this.writeRup(clauseOf([]), this.rootHints(rootConflict));
  }

  /** The units written so far that falsify a constraint's literals, and then the constraint. */
  private rootHints(id: number): number[] {
    const { database } = this.instance;
    const falsified = database.get(id).literals.filter((one) => database.trail.values[one] < 0);
    const units = falsified.flatMap((literal) => this.units.get(variableOf(literal)) ?? []);
    return [...units, this.ids[id]];
  }
}
