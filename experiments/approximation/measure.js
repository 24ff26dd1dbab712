import { definePlugin, runPipeline } from '@pincer/core';
import { plugins } from '@pincer/solver';

export const METHODS = [
  'johnson',
  'lp',
  'f1',
  'f2',
  'f3',
  'asano-williamson',
  'yannakakis',
  'yannakakis-refined',
];
const RESHAPERS = METHODS.slice(2, 6);
const PROVER = 'weighting(work=2000000) | branch-and-bound(alone=true)';

/** Runs a pipeline after a stage that hands over `relaxed`, so that no LP is solved twice. */
function runFrom(formula, relaxed, pipeline) {
  const given = definePlugin({
    name: 'given',
    contract: 'relaxation',
    summary: 'Hands over probabilities that were found earlier.',
    gives: 'probabilities',
    create: () => ({
      *relax() {
        yield 1;
        return relaxed;
      },
    }),
  });
  return runPipeline(formula, `given | ${pipeline}`, { plugins: [...plugins, given] });
}

/** For each step and method, the satisfied weight as a ratio to the proven optimum. */
export async function measure(formula) {
  // The work limit is never reached. It keeps the clock out of the run.
  const proof = await runPipeline(formula, PROVER, { plugins, workLimit: 1e15 });
  if (proof.status !== 'optimal') throw new Error(`A proof ended as ${proof.status}.`);
  const total = Number(formula.softWeight);
  const optimum = total - proof.objective;
  const ratios = {};
  const record = (step, method, weight) => {
    ratios[step] = { ...ratios[step], [method]: weight / optimum };
  };
  let lpValues;
  for (const method of METHODS) {
    const { relaxed, stages } = RESHAPERS.includes(method)
      ? await runFrom(formula, lpValues, method)
      : await runPipeline(formula, method, { plugins });
    if (method === 'lp') lpValues = relaxed;
    record('expected', method, stages.at(-1).metrics.expected);
    for (const step of ['conditional', 'greedy', 'conditional | one-flip', 'greedy | one-flip']) {
      record(step, method, total - (await runFrom(formula, relaxed, step)).objective);
    }
  }
  return { satisfiable: optimum / total, ratios };
}
