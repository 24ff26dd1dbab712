import { Meter, type QuadraticForm, type Task } from '@pincer/core';

/** Calls `visit` for each variable with its range of couplings, yielding once a slice. */
export function* overVariables(
  { starts }: QuadraticForm,
  visit: (variable: number, first: number, end: number) => void,
): Task {
  const meter = new Meter();
  for (let variable = 0; variable + 1 < starts.length; variable++) {
    visit(variable, starts[variable], starts[variable + 1]);
    if (meter.add(1 + starts[variable + 1] - starts[variable])) yield meter.take();
  }
  yield meter.take();
}
