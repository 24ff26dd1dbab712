import type { QuadraticForm, Task } from '@pincer/core';
import { overVariables } from './over-variables.js';

/** A coupling is faint below this part of the typical field at both its ends. */
const FAINT = 0.02;
/** Faint couplings are dropped only if they are most of the couplings, yet this little of ΣJ². */
const NEGLIGIBLE = 0.002;
/** The first and last temperature of the main ramp, as parts of a typical field. */
const HOT = 0.65;
const COLD = 0.16;

/** A form, and the temperatures of its cooling schedule. */
export interface Cooling {
  readonly whole: QuadraticForm;
  /** The form without its faint couplings, such as the long tails of a power law. */
  readonly form: QuadraticForm;
  readonly hot: number;
  readonly cold: number;
  /** Low enough to settle the most lightly coupled variable. */
  readonly frozen: number;
}

function* dropFaint(whole: QuadraticForm, typical: Float64Array): Task<QuadraticForm> {
  const starts = new Int32Array(whole.starts.length);
  const neighbours = new Int32Array(whole.neighbours.length);
  const couplings = new Float64Array(whole.neighbours.length);
  let size = 0;
  let dropped = 0;
  let total = 0;
  yield* overVariables(whole, (variable, first, end) => {
    for (let e = first; e < end; e++) {
      const coupling = whole.couplings[e];
      if (Math.abs(coupling) <= FAINT * Math.min(typical[variable], typical[whole.neighbours[e]])) {
        dropped += coupling * coupling;
        continue;
      }
      neighbours[size] = whole.neighbours[e];
      couplings[size++] = coupling;
    }
    total += typical[variable] ** 2;
    starts[variable + 1] = size;
  });
  if (2 * size >= neighbours.length || dropped > NEGLIGIBLE * total) return whole;
  const rows = { neighbours: neighbours.slice(0, size), couplings: couplings.slice(0, size) };
  return { ...whole, starts, ...rows };
}

/** A spin glass orders near the typical field that random neighbours exert: √ΣJ². */
export function* coolingOf(whole: QuadraticForm): Task<Cooling> {
  const typical = new Float64Array(whole.fields.length);
  let count = 0;
  let sum = 0;
  let squares = 0;
  let least = Infinity;
  yield* overVariables(whole, (variable, first, end) => {
    let square = 0;
    for (let e = first; e < end; e++) square += whole.couplings[e] * whole.couplings[e];
    if (square === 0) return;
    typical[variable] = Math.sqrt(square);
    count++;
    sum += typical[variable];
    squares += square;
    least = Math.min(least, typical[variable]);
  });
  const form = yield* dropFaint(whole, typical);
  if (count === 0) return { whole, form, hot: 1, cold: 1, frozen: 1 };
  // Hubs freeze first, so they count for more in the first temperature.
  const hot = (HOT * squares) / sum;
  return { whole, form, hot, cold: (COLD * sum) / count, frozen: (COLD * least) / 2 };
}
