import { type Assignment, Budget, type Task, wait } from '@pincer/core';
import type { Exact } from '../expressions/numbers.js';
import { isNumbered } from '../labels.js';
import type { Level, Question, Rule } from '../question.js';
import type { Standing } from '../search/standing.js';
import type { LiveEngine } from './live-engine.js';
import type { Resolver } from './resolver.js';

/** The live engine may take this part of a call's limits, and as long again to load. */
const SHARE = 0.25;
/** It gets the work that the last pipeline took, or this if that is more: its cores serve again. */
const USUAL_WORK = 20_000_000;
/** Each miss in a row halves that, down to this. */
const LEAST_WORK = 1_000_000;
/** Each selector is assumed in every search, so at first only this many labels get one. */
const MOST_SELECTORS = 500;

/** What was proved of some goals under some rules. More rules only raise the optimum. */
interface Proof {
  readonly levels: readonly Level[];
  readonly rules: readonly Rule[];
  /** Each but the last was met by a solution, and so holds beside those before it. */
  readonly bounds: readonly Exact[];
}

/** Whether each of `earlier` is among `rules`, in the same order. */
function keepsAll(rules: readonly Rule[], earlier: readonly Rule[]): boolean {
  let found = 0;
  for (const { condition } of rules) if (condition === earlier[found]?.condition) found++;
  return found === earlier.length;
}

/** What the calls on one model have taught. One call uses it at a time. */
export class Session {
  /** Holds every rule under a selector, to explain conflicts. */
  explainer: LiveEngine | undefined;
  private resolver: Resolver | undefined;
  private proof: Proof | undefined;
  /** Unset until a first call has ended. A model that is solved once loads no engine here. */
  private pipelineWork: number | undefined;
  private misses = 0;
  private hasLostHardRule = false;
  /** The seconds and the work in which the engine has failed to load. */
  private tooLittle = { seconds: 0, work: 0 };

  /** Notes how a search ended. `work` is what its pipelines took, if it needed any. */
  record({ levels }: Question, rules: readonly Rule[], standing: Standing, work?: number): void {
    const { bounds, openLevel } = standing;
    this.proof = { levels, rules, bounds: openLevel < 0 ? bounds : bounds.slice(0, openLevel + 1) };
    this.pipelineWork = work ?? this.pipelineWork;
  }

  /** Gives a search the bounds that still hold. Each does once those before it are met. */
  recall({ levels }: Question, rules: readonly Rule[], standing: Standing): void {
    const { proof } = this;
    if (proof?.levels !== levels || !keepsAll(rules, proof.rules)) return;
    for (const [index, bound] of proof.bounds.entries()) {
      standing.raiseBound(index, bound);
      if (!standing.isSettled(index)) return;
    }
  }

  /** Lets the live engine try the question, for about as long as a pipeline would need. */
  async attempt(
    question: Question,
    rules: readonly Rule[],
    standing: Standing,
    guess: Assignment | undefined,
    budget: Budget,
  ): Promise<void> {
    if (this.pipelineWork === undefined) return;
    const resolver = await this.resolverFor(question, rules, budget.portion(SHARE));
    if (!resolver) return;
    const usual = Math.max(USUAL_WORK, this.pipelineWork);
    const allowance = Math.max(LEAST_WORK, usual / 2 ** this.misses);
    const part = new Budget({ seconds: Infinity, work: allowance }, budget.portion(SHARE));
    const { meter } = resolver.live.engine;
    const hasEnded = await part.perform(
      (function* (): Task<boolean> {
        yield* resolver.solve(question, rules, standing, guess);
        return true;
      })(),
    );
    part.charge(meter.take());
    if (!budget.signal?.aborted) this.misses = hasEnded ? 0 : this.misses + 1;
  }

  private async resolverFor(
    question: Question,
    rules: readonly Rule[],
    budget: Budget,
  ): Promise<Resolver | undefined> {
    const misfit = this.resolver?.live.misfit(question, rules);
    if (this.resolver && !misfit) return this.resolver;
    this.hasLostHardRule ||= misfit === 'lost';
    this.resolver = undefined;
    const { seconds, work } = budget.remaining;
    if (seconds <= 2 * this.tooLittle.seconds || work <= 2 * this.tooLittle.work) return undefined;
    this.resolver = await budget.perform(this.load(question));
    if (budget.stoppedBy === 'time' && !this.resolver) this.tooLittle.seconds = seconds;
    if (budget.stoppedBy === 'work' && !this.resolver) this.tooLittle.work = work;
    return this.resolver;
  }

  /** A rule with a label of the user's is likely to be removed. Once another has been, any may. */
  private *load(question: Question): Task<Resolver> {
    const { Resolver } = yield* wait(import('./resolver.js'));
    const rules = question.requirements.slice(0, question.statedCount);
    const named = new Set(rules.map(({ label }) => label).filter((label) => !isNumbered(label)));
    const isOptional = ({ label }: Rule): boolean =>
      this.hasLostHardRule || (named.size <= MOST_SELECTORS && named.has(label));
    return yield* Resolver.load(question, rules, isOptional);
  }
}
