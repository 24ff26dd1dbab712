import {
  type Assignment,
  Meter,
  type Random,
  satisfyingValue,
  type Task,
  variableOf,
  withRoom,
} from '@pincer/core';
import type { PairState } from './pair-state.js';

/** The members of a clique are the bits of one word. */
export const LARGEST_CLIQUE = 32;
const NONE = -1;

/**
 * Picks one literal of every clique to be false, so that no rule is broken. Each clique is then a
 * variable of a constraint satisfaction problem, and a step changes one of them (Rosin, "Unweighted
 * Stochastic Local Search can be Effective for Random CSP Benchmarks").
 */
export class TransversalWalk {
  readonly meter = new Meter();
  steps = 0;
  /** Clique k's arcs, one to each clique that shares a rule with it, lie from `starts[k]` on. */
  private readonly starts: Int32Array;
  private readonly heads: Int32Array;
  /** From an arc's offset on, for each member of its head: the members of its tail that it excludes. */
  private readonly offsets: Int32Array;
  private masks: Int32Array = new Int32Array(0);
  private readonly sizes: Int32Array;
  private readonly picks: Int32Array;
  private readonly changedAt: Float64Array;
  /** The pairs of cliques whose picks exclude each other. */
  private readonly broken: Int32Array;
  private brokenEnd = 0;
  /** What `evaluate` found: the other members with fewest conflicts, and how many they would save. */
  private choices = 0;
  private gain = 0;

  constructor(
    private readonly graph: Pick<PairState, 'starts' | 'others'>,
    private readonly cliques: readonly number[][],
    private readonly random: Random,
  ) {
    this.starts = new Int32Array(cliques.length + 1);
    this.heads = new Int32Array(graph.others.length);
    this.offsets = new Int32Array(graph.others.length);
    this.broken = new Int32Array(graph.others.length);
    this.sizes = Int32Array.from(cliques, ({ length }) => length);
    this.picks = this.sizes.map((size) => random.below(size));
    this.changedAt = new Float64Array(cliques.length);
  }

  /** Call it once. */
  *load(): Task {
    const { graph, cliques, starts, heads, offsets, sizes, meter } = this;
    const cliqueOf = new Int32Array(graph.starts.length);
    const placeOf = new Uint8Array(graph.starts.length);
    for (const [k, clique] of cliques.entries()) {
      for (const [place, literal] of clique.entries())
        [cliqueOf[literal], placeOf[literal]] = [k, place];
    }
    const arcTo = new Int32Array(cliques.length).fill(NONE);
    let arcs = 0;
    let words = 0;
    for (const [k, clique] of cliques.entries()) {
      for (const literal of clique) {
        for (let i = graph.starts[literal]; i < graph.starts[literal + 1]; i++) {
          const head = cliqueOf[graph.others[i]];
          if (head === k) continue;
          if (arcTo[head] < starts[k]) {
            heads[arcs] = head;
            offsets[arcs] = words;
            arcTo[head] = arcs++;
            words += sizes[head];
            this.masks = withRoom(this.masks, words);
          }
          this.masks[offsets[arcTo[head]] + placeOf[graph.others[i]]] |= 1 << placeOf[literal];
        }
        meter.add(10 + 4 * (graph.starts[literal + 1] - graph.starts[literal]));
      }
      starts[k + 1] = arcs;
      this.listConflicts(k, k);
      if (meter.add(0)) yield meter.take();
    }
  }

  /** Walks for a slice of work. Returns whether it has a transversal that breaks no rule. */
  advance(): boolean {
    const { meter, broken, changedAt, random } = this;
    while (this.brokenEnd > 0 && !meter.add(20)) {
      const pair = 2 * random.below(this.brokenEnd >> 1);
      const isFirstOlder = changedAt[broken[pair]] <= changedAt[broken[pair + 1]];
      const older = broken[isFirstOlder ? pair : pair + 1];
      const newer = broken[isFirstOlder ? pair + 1 : pair];
      this.evaluate(older);
      const { choices, gain } = this;
      if (choices !== 0 && (gain >= 0 || changedAt[newer] === this.steps)) {
        this.change(older, choices);
        continue;
      }
      this.evaluate(newer);
      const lead = this.gain - gain || random.below(2) - 0.5;
      if (this.choices !== 0 && (choices === 0 || lead > 0)) this.change(newer, this.choices);
      else if (choices !== 0) this.change(older, choices);
    }
    return this.brokenEnd === 0;
  }

  /** Makes the picked literals false, and the others true. */
  writeTo(values: Assignment): Assignment {
    for (const [k, clique] of this.cliques.entries()) {
      for (const literal of clique) values[variableOf(literal)] = satisfyingValue(literal);
      values[variableOf(clique[this.picks[k]])] ^= 1;
    }
    return values;
  }

  /** Counts the conflicts of all members at once, with a word for each binary digit. */
  private evaluate(clique: number): void {
    const { starts, heads, offsets, masks, picks } = this;
    let ones = 0;
    let twos = 0;
    let fours = 0;
    let many = 0;
    for (let arc = starts[clique], end = starts[clique + 1]; arc < end; arc++) {
      const mask = masks[offsets[arc] + picks[heads[arc]]];
      const carry = ones & mask;
      many |= fours & twos & carry;
      fours ^= twos & carry;
      twos ^= carry;
      ones ^= mask;
    }
    this.choices = (-1 >>> (LARGEST_CLIQUE - this.sizes[clique])) & ~(1 << picks[clique]);
    this.gain = 0;
    this.compareDigit(many, 8, picks[clique]);
    this.compareDigit(fours, 4, picks[clique]);
    this.compareDigit(twos, 2, picks[clique]);
    this.compareDigit(ones, 1, picks[clique]);
    this.meter.add(starts[clique + 1] - starts[clique]);
  }

  private compareDigit(digits: number, value: number, pick: number): void {
    this.gain += value * ((digits >>> pick) & 1);
    if ((this.choices & ~digits) === 0) this.gain -= value;
    else this.choices &= ~digits;
  }

  private change(clique: number, choices: number): void {
    const { broken } = this;
    let count = 0;
    for (let rest = choices; rest !== 0; rest &= rest - 1) count++;
    let rest = choices;
    for (let skip = count > 1 ? this.random.below(count) : 0; skip > 0; skip--) rest &= rest - 1;
    this.picks[clique] = 31 - Math.clz32(rest & -rest);
    this.changedAt[clique] = ++this.steps;
    let kept = 0;
    for (let i = 0; i < this.brokenEnd; i += 2) {
      if (broken[i] === clique || broken[i + 1] === clique) continue;
      broken[kept++] = broken[i];
      broken[kept++] = broken[i + 1];
    }
    this.brokenEnd = kept;
    this.meter.add(kept);
    this.listConflicts(clique, this.picks.length);
  }

  /** Adds the clique's conflicts with the cliques before `limit`. */
  private listConflicts(clique: number, limit: number): void {
    const { starts, heads, offsets, masks, picks, broken } = this;
    const bit = 1 << picks[clique];
    for (let arc = starts[clique], end = starts[clique + 1]; arc < end; arc++) {
      const head = heads[arc];
      if ((masks[offsets[arc] + picks[head]] & bit) === 0 || head >= limit) continue;
      broken[this.brokenEnd++] = clique;
      broken[this.brokenEnd++] = head;
    }
    this.meter.add(starts[clique + 1] - starts[clique]);
  }
}
