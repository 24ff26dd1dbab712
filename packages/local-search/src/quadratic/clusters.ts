import { Meter, type QuadraticForm, type Task } from '@pincer/core';
import type { Configuration } from './configurations.js';
import type { Cooling } from './cooling.js';

/** A form with one variable for each cluster: +1 keeps the cluster as it is, and −1 flips it. */
export interface Contraction {
  readonly form: QuadraticForm;
  readonly clusterOf: Int32Array;
}

interface Clusters {
  readonly count: number;
  readonly clusterOf: Int32Array;
  /** The variables, one cluster after another. */
  readonly order: Int32Array;
}

/** For each variable, the set of configurations that differ there from the first, as bits. */
function* differences(population: readonly Configuration[]): Task<Int32Array> {
  const base = population[0].signs;
  const patterns = new Int32Array(base.length);
  for (const [index, { signs }] of population.entries()) {
    for (let i = 0; i < base.length; i++) if (signs[i] !== base[i]) patterns[i] |= 1 << index;
    yield base.length;
  }
  return patterns;
}

function* findClusters(form: QuadraticForm, patterns: Int32Array): Task<Clusters> {
  const { starts, neighbours } = form;
  const clusterOf = new Int32Array(patterns.length).fill(-1);
  const order = new Int32Array(patterns.length);
  let count = 0;
  const meter = new Meter();
  for (let head = 0, tail = 0, seed = 0; head < order.length; head++) {
    if (head === tail) {
      while (clusterOf[seed] >= 0) seed++;
      clusterOf[seed] = count++;
      order[tail++] = seed;
    }
    const variable = order[head];
    for (let e = starts[variable]; e < starts[variable + 1]; e++) {
      const neighbour = neighbours[e];
      if (clusterOf[neighbour] >= 0 || patterns[neighbour] !== patterns[variable]) continue;
      clusterOf[neighbour] = count - 1;
      order[tail++] = neighbour;
    }
    if (meter.add(1 + starts[variable + 1] - starts[variable])) yield meter.take();
  }
  yield meter.take();
  return { count, clusterOf, order };
}

/**
 * Ties together neighbours that stand the same way to each other in every configuration. The
 * smaller form still holds them all, and every mixture of their parts (Houdayer and Martin,
 * "Renormalization for discrete optimization"). Its signs are relative to the first of them.
 */
export function* contract(
  cooling: Cooling,
  population: readonly Configuration[],
): Task<Contraction> {
  const patterns = yield* differences(population);
  const { count, clusterOf, order } = yield* findClusters(cooling.form, patterns);
  const form = cooling.whole;
  const { signs } = population[0];
  const fields = new Float64Array(count);
  const starts = new Int32Array(count + 1);
  const neighbours = new Int32Array(form.neighbours.length);
  const couplings = new Float64Array(form.neighbours.length);
  const placeOf = new Int32Array(count).fill(-1);
  let { constant } = form;
  let size = 0;
  const meter = new Meter();
  for (const variable of order) {
    const cluster = clusterOf[variable];
    fields[cluster] += form.fields[variable] * signs[variable];
    for (let e = form.starts[variable]; e < form.starts[variable + 1]; e++) {
      const other = clusterOf[form.neighbours[e]];
      const coupling = form.couplings[e] * signs[variable] * signs[form.neighbours[e]];
      if (other === cluster) {
        constant += coupling / 2;
        continue;
      }
      if (placeOf[other] < starts[cluster]) placeOf[other] = size++;
      neighbours[placeOf[other]] = other;
      couplings[placeOf[other]] += coupling;
    }
    starts[cluster + 1] = size;
    if (meter.add(2 * (1 + form.starts[variable + 1] - form.starts[variable]))) yield meter.take();
  }
  yield meter.take();
  const rows = {
    starts,
    neighbours: neighbours.slice(0, size),
    couplings: couplings.slice(0, size),
  };
  return { form: { constant, fields, ...rows }, clusterOf };
}
