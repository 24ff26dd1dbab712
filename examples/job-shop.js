// Schedules print jobs on four machines so that the last ends early, and draws a Gantt chart.
import { Model, max, noOverlap } from '@pincer/solver';

/** Each job's steps in order, as a machine and its hours. */
const jobs = {
  Atlas: { print: 5, fold: 3, bind: 6, trim: 2 },
  Brochure: { print: 2, trim: 3, fold: 4 },
  Calendar: { trim: 4, print: 4, bind: 3 },
  Diary: { fold: 5, print: 3, trim: 2, bind: 4 },
  Envelopes: { trim: 3, fold: 4, print: 2 },
};

const model = new Model();
const horizon = Object.values(jobs)
  .flatMap(Object.values)
  .reduce((total, hours) => total + hours);
const tasks = [];
const ends = Object.entries(jobs).map(([job, steps]) => {
  let ready = 0;
  for (const [machine, duration] of Object.entries(steps)) {
    const start = model.integer(`${job} ${machine}`, 0, horizon);
    model.require(start.atLeast(ready));
    tasks.push({ job, machine, start, duration });
    ready = start.plus(duration);
  }
  return ready;
});
const machines = [...new Set(tasks.map(({ machine }) => machine))];
const tasksOn = (machine) => tasks.filter((task) => task.machine === machine);
for (const machine of machines) model.require(noOverlap(tasksOn(machine)), { label: machine });
model.minimize(max(ends));

const answer = await model.solve();
console.log(`${answer.status}: done after ${answer.objective} hours`);
for (const machine of machines) {
  const hours = Array(answer.objective).fill('.');
  for (const { job, start, duration } of tasksOn(machine)) {
    hours.fill(job[0], answer.value(start), answer.value(start) + duration);
  }
  console.log(machine.padEnd(6) + hours.join(''));
}
