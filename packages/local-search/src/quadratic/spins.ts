import type { QuadraticForm, Task } from '@pincer/core';
import type { Configuration } from './configurations.js';
import { overVariables } from './over-variables.js';

/** A configuration that knows what each flip would cost. */
export class Spins implements Configuration {
  readonly signs: Int8Array;
  /**
   * How much the cost rises when each variable flips. One with no neighbours is held at its best
   * value by `Infinity`, or its free flips would crowd out the useful ones.
   */
  readonly deltas: Float64Array;
  cost = 0;

  constructor(readonly form: QuadraticForm) {
    this.signs = new Int8Array(form.fields.length);
    this.deltas = new Float64Array(form.fields.length);
  }

  *load(signs: Int8Array): Task {
    const { constant, fields, neighbours, couplings } = this.form;
    this.signs.set(signs);
    this.cost = constant;
    yield* overVariables(this.form, (i, first, end) => {
      let localField = 0;
      for (let e = first; e < end; e++) localField += couplings[e] * signs[neighbours[e]];
      if (first === end && signs[i] * fields[i] > 0) this.signs[i] = -signs[i];
      this.deltas[i] = first === end ? Infinity : -2 * signs[i] * (fields[i] + localField);
      this.cost += this.signs[i] * (fields[i] + localField / 2);
    });
  }

  /** Returns how many neighbours it changed. */
  flip(variable: number): number {
    const { signs, deltas } = this;
    const { starts, neighbours, couplings } = this.form;
    const factor = 4 * signs[variable];
    const first = starts[variable];
    const end = starts[variable + 1];
    this.cost += deltas[variable];
    deltas[variable] = -deltas[variable];
    signs[variable] = -signs[variable];
    for (let e = first; e < end; e++) {
      const neighbour = neighbours[e];
      deltas[neighbour] += factor * signs[neighbour] * couplings[e];
    }
    return end - first;
  }
}
