import { type Engine, extendEngine, loadEngine } from '@pincer/constraints';
import {
  ALWAYS,
  type Assignment,
  type Formula,
  literalOf,
  negate,
  readColumns,
  type Task,
} from '@pincer/core';
import { compile, type Request } from '../compile/compile.js';
import { goalOf } from '../compile/goals.js';
import type { Condition } from '../expressions/expressions.js';
import type { Question, Rule } from '../question.js';

/** Rules that were loaded under one selector, or under none, and so hold or lapse together. */
interface Group {
  readonly selector: number;
  readonly size: number;
}

/** An engine may grow to this many times its first size, and this much more, before it is remade. */
const GROWTH = 4;
const ALLOWANCE = 20_000;

/**
 * An engine that outlives a call. Every clause that it holds or learns follows from the variables'
 * domains, its hard rules, and definitions of new variables. All else is under a selector, which a
 * call assumes or leaves out. So what it learnt stays true for as long as the hard rules stand.
 */
export class LiveEngine {
  /** What has been added to it that made no variable. */
  extras = 0;
  private readonly groups = new Map<Rule, Group>();
  private readonly later = new WeakMap<Condition, number>();
  private readonly selectors: number[] = [];
  private readonly mostSize: number;
  /** False while it is being added to, so that one which was left half done is never used. */
  private isWhole = true;

  private constructor(
    readonly engine: Engine,
    private readonly question: Question,
    private readonly hard: Group,
  ) {
    this.mostSize = GROWTH * engine.solver.variableCount + ALLOWANCE;
  }

  /** Each label for which `isOptional` holds gets a selector. The other rules are hard. */
  static *load(
    question: Question,
    rules: readonly Rule[],
    isOptional: (rule: Rule) => boolean,
  ): Task<LiveEngine> {
    const hard: Rule[] = [];
    const byLabel = new Map<string, Rule[]>();
    for (const rule of rules) {
      if (!isOptional(rule)) hard.push(rule);
      else if (byLabel.has(rule.label)) byLabel.get(rule.label)?.push(rule);
      else byLabel.set(rule.label, [rule]);
    }
    const conditionsIn = (list: Rule[]): Condition[] => list.map(({ condition }) => condition);
    const optional = [...byLabel.values()];
    const request = { required: conditionsIn(hard), optional: optional.map(conditionsIn) };
    const { formula, selectors } = yield* compile(question, request);
    const engine = yield* loadEngine(formula);
    const live = new LiveEngine(engine, question, { selector: ALWAYS, size: hard.length });
    for (const rule of hard) live.groups.set(rule, live.hard);
    for (const [i, list] of optional.entries()) {
      const group = { selector: live.addSelector(selectors[i]), size: list.length };
      for (const rule of list) live.groups.set(rule, group);
    }
    return live;
  }

  /**
   * Why it cannot serve for these rules, if it cannot: `lost` when one has gone that it cannot switch
   * off, and `stale` when a new engine would be better or is needed.
   */
  misfit(question: Question, rules: readonly Rule[]): 'lost' | 'stale' | undefined {
    const counts = new Map<Group, number>([[this.hard, 0]]);
    let unknown = 0;
    for (const rule of rules) {
      const group = this.groups.get(rule);
      if (group) counts.set(group, (counts.get(group) ?? 0) + 1);
      else unknown++;
    }
    for (const [{ size }, count] of counts) if (count < size) return 'lost';
    const hasGrown = this.engine.solver.variableCount + this.extras + unknown > this.mostSize;
    const hasSameBits = question.bitCount === this.question.bitCount;
    return this.isWhole && hasSameBits && !hasGrown ? undefined : 'stale';
  }

  /** For each rule, a literal to assume, or `ALWAYS` if it is hard. It adds those that are new. */
  *literalsFor(rules: readonly Rule[]): Task<number[]> {
    const find = (rule: Rule): number | undefined => {
      const known = this.groups.get(rule)?.selector ?? this.later.get(rule.condition);
      if (known !== undefined) return known;
      const { condition, value } = goalOf(rule.condition, true);
      return condition.connective === 'variable' ? literalOf(condition.bit, !value) : undefined;
    };
    const literals = rules.map(find);
    this.engine.meter.add(4 * rules.length);
    const added = rules.filter((_, i) => literals[i] === undefined).map((rule) => [rule.condition]);
    if (added.length === 0) return literals as number[];
    const { selectors } = yield* this.extend({ optional: added }, function* () {});
    for (const [i, [condition]] of added.entries()) {
      this.later.set(condition, this.addSelector(selectors[i]));
    }
    return rules.map((rule, i) => literals[i] ?? (find(rule) as number));
  }

  /** Adds optional rules, or the definitions that a level needs, and whatever `finish` adds. */
  *extend<Value>(
    request: Pick<Request, 'optional' | 'level'>,
    finish: (formula: Formula) => Task<Value>,
  ): Task<{ readonly selectors: readonly number[]; readonly value: Value }> {
    const { engine, question } = this;
    const after = engine.solver.variableCount;
    const { formula, selectors } = yield* compile(question, { ...request, required: [], after });
    this.isWhole = false;
    yield* extendEngine(engine, formula);
    const value = yield* finish(formula);
    this.isWhole = true;
    return { selectors, value };
  }

  /** Has decisions follow these bits of the model. With none, the search decides for itself again. */
  follow(bits?: Assignment): void {
    const { engine } = this;
    const { solver, branching } = engine;
    solver.clearPreferences();
    if (bits) solver.preferAll(bits);
    const values = bits && readColumns(engine.ranges.subarray(0, bits.length), bits);
    for (const { bit, range } of this.question.integers) {
      if (range > 1) branching.setTarget(engine.integerOf(bit), values?.[bit]);
    }
    for (const selector of this.selectors) solver.prefer(negate(selector));
  }

  private addSelector(selector: number): number {
    this.selectors.push(selector);
    this.engine.solver.prefer(negate(selector));
    return selector;
  }
}
