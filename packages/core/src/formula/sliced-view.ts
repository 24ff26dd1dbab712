import type { Task } from '../tasks/task.js';
import { derivedView, type Formula } from './formula.js';

/** A view of a formula that takes too long to build between two yields. */
export interface SlicedView<View> {
  /** Builds what is left in one go. */
  of(formula: Formula): View;
  /** Builds it in slices. It reports the same work if the view exists, so that runs repeat. */
  prepare(formula: Formula): Task<View>;
}

/** All the stages that want the view take the steps of one build in turn. */
export function slicedView<View>(
  build: (formula: Formula) => Generator<number, View>,
): SlicedView<View> {
  const progressOf = derivedView((formula) => ({
    steps: build(formula),
    work: [] as number[],
    end: undefined as { value: View } | undefined,
  }));
  const advance = (progress: ReturnType<typeof progressOf>): void => {
    const step = progress.steps.next();
    if (step.done) progress.end = step;
    else progress.work.push(step.value);
  };
  return {
    of(formula) {
      const progress = progressOf(formula);
      while (!progress.end) advance(progress);
      return progress.end.value;
    },
    *prepare(formula) {
      const progress = progressOf(formula);
      for (let i = 0; ; ) {
        if (i < progress.work.length) yield progress.work[i++];
        else if (progress.end) return progress.end.value;
        else advance(progress);
      }
    },
  };
}
