import type { Contestant } from './contestants.js';
import type { Instance } from './instances.js';
import { type JudgedRun, judge } from './judge.js';
import type { Identity, ResultsFile } from './results-file.js';
import { type Standings, standingsOf } from './summary.js';

export interface Plan {
  readonly instances: readonly Instance[];
  readonly contestants: readonly Contestant[];
  readonly seeds: number;
  readonly timeLimit: number | undefined;
  readonly workLimit: number | undefined;
  readonly threads: number | undefined;
}

export interface Entry {
  readonly instance: Instance;
  readonly contestant: Contestant;
  readonly identity: Identity;
}

/** File by file, so that an unfinished benchmark compares its contestants on the same files. */
export function entriesOf(plan: Plan, instances = plan.instances): Entry[] {
  const seeds = Array.from({ length: plan.seeds }, (_, i) => i + 1);
  const entry = (instance: Instance, contestant: Contestant, seed: number): Entry => {
    const isOurs = 'pipeline' in contestant;
    const identity = {
      file: instance.name,
      format: instance.format ?? null,
      encoding: instance.encoding ?? null,
      couplers: instance.couplers,
      maximize: instance.maximize || undefined,
      solver: contestant.definition,
      seed,
      timeLimit: plan.timeLimit ?? null,
      workLimit: (isOurs ? plan.workLimit : null) ?? null,
      threads: (isOurs ? plan.threads : null) ?? null,
    };
    return { instance, contestant, identity };
  };
  return instances.flatMap((instance) =>
    seeds.flatMap((seed) => plan.contestants.map((one) => entry(instance, one, seed))),
  );
}

/** The standings from the plan's finished runs. Other runs in the results file play no part. */
export function standings(plan: Plan, results: ResultsFile): Standings[] {
  const judged = plan.instances.flatMap((instance): JudgedRun[] => {
    const runs = entriesOf(plan, [instance]).flatMap(
      ({ identity }) => results.find(identity) ?? [],
    );
    return judge(instance, runs);
  });
  return plan.contestants.map(({ name, definition }) =>
    standingsOf(
      name,
      judged.filter((run) => run.solver === definition),
    ),
  );
}
