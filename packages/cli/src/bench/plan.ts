import type { Contestant } from './contestants.js';
import type { Instance } from './instances.js';
import { type JudgedRun, judge } from './judge.js';
import type { Identity, ResultsFile } from './results-file.js';
import type { Standings } from './summary.js';
import type { Sweep } from './sweep.js';

export interface Plan {
  readonly instances: readonly Instance[];
  readonly contestants: readonly Contestant[];
  readonly seeds: number;
  readonly timeLimit: number | undefined;
  readonly workLimit: number | undefined;
  readonly sweeps: readonly Sweep[];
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
      threads: contestant.threads ?? null,
    };
    return { instance, contestant, identity };
  };
  return instances.flatMap((instance) =>
    seeds.flatMap((seed) => plan.contestants.map((one) => entry(instance, one, seed))),
  );
}

/** The standings from the plan's finished runs. Other runs in the results file play no part. */
export function standings(plan: Plan, results: ResultsFile): Standings[] {
  const judged = new Map(plan.contestants.map((one): [Contestant, JudgedRun[]] => [one, []]));
  for (const instance of plan.instances) {
    const done = entriesOf(plan, [instance]).flatMap(({ contestant, identity }) => {
      const run = results.find(identity);
      return run ? { contestant, run } : [];
    });
    const runs = done.map(({ run }) => run);
    for (const [i, run] of judge(instance, runs).entries()) {
      const { contestant } = done[i];
      judged.get(contestant)?.push({ ...run, isOutside: 'command' in contestant });
    }
  }
  return [...judged].map(([{ name, series, swept }, runs]) => ({ name, series, swept, runs }));
}
