import type { Task } from '@pincer/core';
import type { Couplers, GraphFormat } from '../formats.js';
import { isCount } from '../input/counts.js';
import { fail, type Place } from '../input/place.js';
import { quote } from '../weight.js';
import type { Graph } from './graph.js';

/** A reader of one layout. It gives each entry as it is written. */
export interface LineReader {
  /** This and `couplers` are final once the reader has finished. */
  readonly layout: string;
  /** How an entry off the diagonal of a QUBO counts, where the layout settles that. */
  readonly couplers?: Couplers;
  /** Gets each line that is not blank. */
  read(line: string): void;
  finish(): Task<Graph>;
}

export interface Reading {
  readonly format: GraphFormat;
  /** Of the file's name, in lower case. */
  readonly extension: string;
  readonly place: Place;
}

export function wordsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** The index of a vertex in a file that numbers its `count` vertices from `first`. */
export function parseVertex(text: string, count: number, first = 1): number {
  const vertex = Number(text) - first;
  if (isCount(text) && vertex >= 0 && vertex < count) return vertex;
  return fail(`${quote(text)} is not a vertex: they run from ${first} to ${first + count - 1}`);
}

export function warnOfCount(place: Place, line: number, declared: number, found: number): void {
  if (declared === found) return;
  const doubt = found < declared ? ', so it may be cut off' : '';
  place.warn(`the header gives ${declared} entries, but the file has ${found}${doubt}`, line);
}
