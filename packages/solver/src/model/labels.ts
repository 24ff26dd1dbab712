import { describe, misuse } from './expressions/arguments.js';
import type { Condition } from './expressions/expressions.js';

type Kind = 'requirement' | 'preference' | 'goal';

const NUMBERED = /^(requirement|preference|goal) (\d{1,15})$/;

/** Whether it is like the label of a rule that was given none. */
export function isNumbered(label: string): boolean {
  return NUMBERED.test(label);
}

/** Labels for a model's rules and goals. A number is never used twice, even after a removal. */
export class Labels {
  private readonly counts = { requirement: 0, preference: 0, goal: 0 };

  /** With no label, a rule that is a plain variable goes by its name, and any other by number. */
  next(kind: Kind, label: string | undefined, condition?: Condition): string {
    if (label !== undefined && typeof label !== 'string') {
      misuse(`A label must be text, not ${describe(label)}.`);
    }
    const number = ++this.counts[kind];
    const negated = condition?.connective === 'not' && (condition.operands[0] as Condition).name;
    return label ?? condition?.name ?? (negated ? `not ${negated}` : `${kind} ${number}`);
  }

  /** Keeps later numbers clear of a label that was loaded. */
  reserve(label: string): void {
    const [, kind, number] = NUMBERED.exec(label) ?? [];
    if (kind) this.counts[kind as Kind] = Math.max(this.counts[kind as Kind], Number(number));
  }
}
