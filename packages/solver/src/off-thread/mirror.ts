import type { Task } from '@pincer/core';
import type { Expression } from '../model/expressions/expressions.js';
import type { Question, Rule, StatedGoal } from '../model/question.js';
import type { Reference, SavedExpression, SavedVariable } from '../model/saved/format.js';
import type { Section } from '../model/saved/read.js';
import { ExpressionWriter, saveVariable } from '../model/saved/write.js';
import type { Change, Lists } from './messages.js';

/** One message holds about this many items and parts of items, and takes a millisecond to copy. */
const MESSAGE_SIZE = 2000;
const MESSAGE_WORK = 100_000;
/** A copy may gather as many unused expressions as it first had, and this many more. */
const SPARE_EXPRESSIONS = 100_000;

/** The places of the old items that are gone, and how many of the new ones are old. */
function difference<Item>(old: readonly Item[], now: readonly Item[]): [Int32Array, number] {
  const gone: number[] = [];
  let kept = 0;
  for (let i = 0; i < old.length; i++) {
    if (old[i] === now[kept]) kept++;
    else gone.push(i);
  }
  return [Int32Array.from(gone), kept];
}

/** Only an option that is a number has a meaning in the search, and others may not be copyable. */
function withPlainOptions(variable: SavedVariable): SavedVariable {
  if (variable.type !== 'choice') return variable;
  const plain = (option: unknown, i: number): unknown =>
    typeof option === 'number' || typeof option === 'bigint' ? option : `option ${i}`;
  return { ...variable, options: variable.options.map(plain) };
}

function slice({ of, weights, from, to }: SavedExpression, start: number, end?: number): Lists {
  const lists: Lists = { of: of.slice(start, end) };
  if (weights) lists.weights = weights.slice(start, end);
  if (from && to) [lists.from, lists.to] = [from.slice(start, end), to.slice(start, end)];
  return lists;
}

/** Keeps a thread's copy of one model up to date, by changes that each take little time to send. */
export class Mirror {
  private readonly writer = new ExpressionWriter();
  private variableCount = 0;
  private requirements: readonly Rule[] = [];
  private goals: readonly StatedGoal[] = [];
  private mostExpressions = Infinity;

  constructor(private readonly send: (change: Change) => void) {}

  /** If not, a new copy is needed, or would be far smaller. */
  canBecome({ variableCount }: Question): boolean {
    return variableCount >= this.variableCount && this.writer.count <= this.mostExpressions;
  }

  /** The call's assumptions go as its last requirements. */
  *update(question: Question): Task {
    const { writer } = this;
    const { requirements, goals } = question;
    yield* this.sendVariables(question);
    const [goneRules, keptRules] = difference(this.requirements, requirements);
    const [goneGoals, keptGoals] = difference(this.goals, goals);
    this.send({ type: 'remove', requirements: goneRules, goals: goneGoals });
    yield* this.sendAll('requirements', requirements, keptRules, (rule) =>
      writer.requirement(rule),
    );
    yield* this.sendAll('goals', goals, keptGoals, (goal) => writer.goal(goal));
    [this.requirements, this.goals] = [requirements, goals];
    if (this.mostExpressions === Infinity)
      this.mostExpressions = 2 * writer.count + SPARE_EXPRESSIONS;
  }

  *referencesTo(expressions: readonly Expression[]): Task<Reference[]> {
    const references: Reference[] = [];
    for (const expression of expressions)
      references.push(yield* this.writer.referenceTo(expression));
    yield* this.sendExpressions();
    return references;
  }

  private *sendVariables({ variables, variableCount }: Question): Task {
    if (variableCount === this.variableCount) return;
    let items: SavedVariable[] = [];
    let [index, size] = [0, 0];
    for (const [name, variable] of variables) {
      if (index++ < this.variableCount) continue;
      const saved = withPlainOptions(saveVariable(name, variable));
      items.push(saved);
      size += saved.type === 'choice' ? 1 + saved.options.length : 1;
      if (size < MESSAGE_SIZE && index < variableCount) continue;
      yield* this.add('variables', items);
      [items, size] = [[], 0];
      if (index === variableCount) break;
    }
    this.variableCount = variableCount;
  }

  private *sendAll<Item>(
    section: Section,
    all: readonly Item[],
    first: number,
    save: (item: Item) => Task<unknown>,
  ): Task {
    for (let start = first; start < all.length; start += MESSAGE_SIZE) {
      const items: unknown[] = [];
      for (const item of all.slice(start, start + MESSAGE_SIZE)) items.push(yield* save(item));
      yield* this.sendExpressions();
      yield* this.add(section, items);
    }
  }

  private *sendExpressions(): Task {
    let items: SavedExpression[] = [];
    let size = 0;
    for (const saved of this.writer.written) {
      if (size + saved.of.length > MESSAGE_SIZE) {
        yield* this.add('expressions', items);
        [items, size] = [[], 0];
      }
      let start = 0;
      for (; saved.of.length - start > MESSAGE_SIZE; start += MESSAGE_SIZE) {
        this.send({ type: 'part', lists: slice(saved, start, start + MESSAGE_SIZE) });
        yield MESSAGE_WORK;
      }
      items.push(start === 0 ? saved : { ...saved, ...slice(saved, start) });
      size += 1 + saved.of.length - start;
    }
    this.writer.written.length = 0;
    yield* this.add('expressions', items);
  }

  private *add(section: Section, items: readonly unknown[]): Task {
    if (items.length === 0) return;
    this.send({ type: 'add', section, items });
    yield MESSAGE_WORK;
  }
}
