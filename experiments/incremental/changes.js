import { createRandom } from '@pincer/core';
import { IncrementalMaxSat, solve } from '@pincer/solver';
import { FAMILIES } from './families.js';

const KINDS = ['raise', 'lower', 'hard', 'soft', 'assume', 'remove'];

/**
 * Makes one change to both `problem` and `solver`. It raises the weight of one of `target.broken`,
 * and each new clause and assumption is one that `target.model` breaks.
 */
function change(kind, problem, solver, target, random) {
  const { hard, soft, witness } = problem;
  const pick = (items) => items[random.below(items.length)];
  const reweigh = (id, weightAfter) => {
    soft[id] = [weightAfter(soft[id][0]), soft[id][1]];
    solver.setWeight(id, soft[id][0]);
  };
  const anyId = random.below(soft.length);
  const unmet = () => -pick(target.model);
  const safe = -pick(target.model.filter((one) => witness(Math.abs(one)) !== one > 0));
  if (kind === 'raise')
    reweigh(pick(target.broken), (weight) => weight + 1 + random.below(weight + 1));
  if (kind === 'lower') reweigh(anyId, (weight) => Math.ceil(weight * random.float()));
  if (kind === 'remove') reweigh(anyId, () => 0);
  if (kind === 'assume') problem.assume = [...problem.assume.slice(-1), safe];
  if (kind === 'hard') {
    hard.push([safe, unmet(), unmet()]);
    solver.addHard(hard.at(-1));
  }
  if (kind === 'soft') {
    const [weight, clause] = [pick(soft)[0] || 1, [unmet(), unmet()]];
    soft.push([weight, clause]);
    solver.addSoft(clause, weight);
  }
}

/**
 * Solves a family's problem, and again after each change, of each kind in turn. An aimed change
 * is made against the last optimum. Gives each answer with the same question as clauses alone.
 */
async function* answersAfterChanges(family, { seed, count, isAimed }) {
  const random = createRandom(seed);
  const problem = { ...FAMILIES[family](random), assume: [] };
  const { hard, soft } = problem;
  const solver = new IncrementalMaxSat({ hard, soft });
  let answer = await solver.solve();
  for (let step = 0; step < count; step++) {
    const anywhere = {
      model: answer.model.map((_, i) => (random.below(2) ? i + 1 : -i - 1)),
      broken: [...soft.keys()],
    };
    change(KINDS[step % KINDS.length], problem, solver, isAimed ? answer : anywhere, random);
    const { assume } = problem;
    answer = await solver.solve({ assume });
    yield { answer, clauses: { hard: [...hard, ...assume.map((one) => [one])], soft } };
  }
}

/** The work of the answers after the changes, and that of solving each anew with a pipeline. */
export async function compareWork(family, { pipeline, ...settings }) {
  const work = { kept: 0, fresh: 0 };
  for await (const { answer, clauses } of answersAfterChanges(family, settings)) {
    const fresh = await solve(clauses, { pipeline });
    if (answer.status !== 'optimal' || answer.cost !== fresh.objective) {
      throw new Error(`${family}: ${answer.status} at ${answer.cost}, not ${fresh.objective}.`);
    }
    work.kept += answer.work;
    work.fresh += fresh.work;
  }
  return work;
}
