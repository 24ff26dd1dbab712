import { literalOf, negate, resized, variableOf } from '@pincer/core';
import type { ClauseStore } from '../elimination/clause-store.js';
import { IntStack } from './arrays.js';
import type { State } from './state.js';

/** The level of an eliminated variable. It keeps a value, off the trail, so it is never decided. */
export const ELIMINATED = -1;

// A record is this header, and then clauses as a size followed by the literals but the pivot.
const PIVOT = 0;
/** Where the clauses of the pivot end, and those of its negation begin. */
const MIDDLE = 1;
const END = 2;
const RECORD_HEADER = 3;

/** Appends the record of a variable that is about to leave the store. Its lists must be tidy. */
export function writeRecord(records: IntStack, store: ClauseStore, pivot: number): void {
  const record = records.size;
  for (let i = 0; i < RECORD_HEADER; i++) records.push(pivot);
  writeClauses(records, store, pivot);
  records.items[record + MIDDLE] = records.size - record;
  writeClauses(records, store, negate(pivot));
  records.items[record + END] = records.size - record;
}

function writeClauses(records: IntStack, store: ClauseStore, literal: number): void {
  const { lists, listStarts, listLengths, literals, starts, lengths } = store;
  for (let i = listStarts[literal]; i < listStarts[literal] + listLengths[literal]; i++) {
    const clause = lists[i];
    records.push(lengths[clause] - 1);
    for (let j = starts[clause]; j < starts[clause] + lengths[clause]; j++) {
      if (literals[j] !== literal) records.push(literals[j]);
    }
  }
}

/**
 * The clauses that variable elimination took out. They extend a model to the eliminated variables,
 * and come back when a caller mentions one (Fazekas, Biere and Scholl, "Incremental Inprocessing in
 * SAT Solving").
 */
export class EliminatedClauses {
  count = 0;
  /** Whether the eliminated variables' values belong to the model on the trail. */
  isExtended = false;
  private readonly words = new IntStack();
  /** The starts of the records, oldest first. Those of restored variables stay, unused. */
  private readonly records = new IntStack();
  private recordOf: Int32Array = new Int32Array(0);
  private readonly restored = new IntStack();
  private readonly clause = new IntStack();

  constructor(private readonly state: State) {}

  /** Takes over records from `writeRecord`, whose variables are in no clause any more. */
  addAll({ items, size }: IntStack): void {
    const { state, words } = this;
    this.recordOf = resized(this.recordOf, state.variableCount);
    for (let i = 0; i < size; i += items[i + END]) {
      const pivot = items[i + PIVOT];
      this.records.push(words.size + i);
      this.recordOf[variableOf(pivot)] = words.size + i;
      state.levels[variableOf(pivot)] = ELIMINATED;
      state.values[pivot] = -1;
      state.values[negate(pivot)] = 1;
      this.count++;
    }
    for (let i = 0; i < size; i++) words.push(items[i]);
  }

  /** Newest first, each pivot is true only if one of its clauses needs it. */
  extend(): void {
    if (this.isExtended) return;
    this.isExtended = true;
    const { values, levels, meter } = this.state;
    const { records, recordOf } = this;
    const { items } = this.words;
    let work = 0;
    for (let r = records.size - 1; r >= 0; r--) {
      const record = records.items[r];
      const pivot = items[record + PIVOT];
      const variable = variableOf(pivot);
      if (levels[variable] !== ELIMINATED || recordOf[variable] !== record) continue;
      const middle = record + items[record + MIDDLE];
      let value = -1;
      for (let start = record + RECORD_HEADER; start < middle && value < 0; ) {
        const end = start + 1 + items[start];
        let i = start + 1;
        while (i < end && values[items[i]] < 0) i++;
        if (i === end) value = 1;
        start = end;
      }
      values[pivot] = value;
      values[negate(pivot)] = -value;
      work += 4 + middle - record;
    }
    meter.add(work);
  }

  /** Brings back a variable's clauses, and those of each later eliminated variable in them. */
  restore(variable: number): void {
    const { restored, state } = this;
    restored.size = 0;
    this.revive(variable);
    for (let next = 0; next < restored.size; next++) {
      this.forEachClause(restored.items[next], ({ items, size }) => {
        for (let i = 0; i < size; i++) {
          if (state.levels[variableOf(items[i])] === ELIMINATED) this.revive(variableOf(items[i]));
        }
      });
    }
    for (let next = 0; next < restored.size; next++) {
      this.forEachClause(restored.items[next], ({ items, size }) => state.addClause(items, size));
    }
  }

  private revive(variable: number): void {
    const { state, restored } = this;
    const literal = literalOf(variable);
    state.levels[variable] = 0;
    state.values[literal] = 0;
    state.values[negate(literal)] = 0;
    restored.push(literal);
    state.kernel.release(variable);
    this.count--;
  }

  private forEachClause(literal: number, visit: (clause: IntStack) => void): void {
    const { clause } = this;
    const { items } = this.words;
    const record = this.recordOf[variableOf(literal)];
    const pivot = items[record + PIVOT];
    for (let i = record + RECORD_HEADER; i < record + items[record + END]; ) {
      clause.size = 0;
      clause.push(i < record + items[record + MIDDLE] ? pivot : negate(pivot));
      for (let left = items[i++]; left > 0; left--) clause.push(items[i++]);
      visit(clause);
    }
  }
}
