import { type Amount, type Answer, Model, max, noOverlap } from '@pincer/solver';

export interface Shop {
  machines: string[];
  jobs: { name: string; steps: { machine: string; hours: number }[] }[];
  deadline: number;
}

export function jobShop({ machines, jobs, deadline }: Shop) {
  const model = new Model();
  const horizon = jobs.flatMap(({ steps }) => steps).reduce((all, { hours }) => all + hours, 0);
  const tasks = jobs.map(({ name, steps }) =>
    steps.map(({ machine, hours }) => {
      const start = model.integer(`${name} on ${machine}`, 0, horizon);
      return { machine, start, duration: hours };
    }),
  );

  const ends = tasks.map((steps, job) => {
    const label = `Job ${jobs[job].name} takes its steps in order`;
    let ready: Amount = 0;
    for (const { start, duration } of steps) {
      model.require(start.atLeast(ready), { label });
      ready = start.plus(duration);
    }
    return ready;
  });

  for (const machine of machines) {
    const own = tasks.flat().filter((task) => task.machine === machine);
    model.require(noOverlap(own), { label: `The ${machine} does one job at a time` });
  }

  const makespan = max(ends);
  model.require(makespan.atMost(deadline), { label: `Every job is done by hour ${deadline}` });
  model.minimize(makespan);

  const starts = tasks.map((steps) => steps.map(({ start }) => start));
  return { model, planOf: (answer: Answer) => answer.value(starts) };
}
