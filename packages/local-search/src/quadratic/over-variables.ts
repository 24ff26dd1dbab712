import { type QuadraticForm, SLICE, type Task } from '@pincer/core';

/** Calls `visit` for each variable with its range of couplings, yielding once a slice. */
export function* overVariables(
  { starts }: QuadraticForm,
  visit: (variable: number, first: number, end: number) => void,
): Task {
  let work = 0;
  for (let variable = 0; variable + 1 < starts.length; variable++) {
    visit(variable, starts[variable], starts[variable + 1]);
    work += 1 + starts[variable + 1] - starts[variable];
    if (work < SLICE) continue;
    yield work;
    work = 0;
  }
  yield work;
}
