import { shuffle } from '@pincer/core';
import { caption, svg } from '../dom.js';
import type { Shop } from '../models/job-shop.js';
import code from '../models/job-shop.ts?raw';
import type { Scene } from '../pane.js';
import type { Demo } from './demo.js';

const MACHINES = 'saw lathe mill drill press welder grinder oven sprayer packer'.split(' ');
const LONGEST_STEP = 12;
const [LEFT, RIGHT, TOP, BOTTOM, ROW] = [58, 14, 22, 24, 36];
const NARROWEST_LABELLED = 10;

/** Hues a golden angle apart stay distinct, however many jobs there are. */
function colourOf(job: number): string {
  return `oklch(${job % 2 ? 0.84 : 0.74} 0.12 ${(250 + 137.5 * job) % 360})`;
}

function draw({ machines, jobs, deadline }: Shop, _: unknown, width: number): Scene<number[][]> {
  const floor = TOP + ROW * machines.length;
  const viewBox = `0 0 ${width} ${floor + BOTTOM}`;
  const label = 'A Gantt chart of the machines';
  const drawing = svg('svg', { viewBox, class: 'gantt', role: 'img', 'aria-label': label });
  const rowOf = (machine: string): number => TOP + ROW * machines.indexOf(machine);
  let hours = 0;
  const xOf = (hour: number): number => LEFT + ((width - LEFT - RIGHT) * hour) / hours;

  function rule(hour: number, kind: string, text: string, y: number): SVGElement {
    const x = xOf(hour);
    const line = svg('line', { x1: x, x2: x, y1: TOP - 4, y2: floor });
    return svg('g', { class: kind }, line, svg('text', { x, y }, text));
  }

  function bar(job: number, step: number, start: number): SVGElement {
    const { machine, hours: duration } = jobs[job].steps[step];
    const { name } = jobs[job];
    const [x, y, length] = [xOf(start), rowOf(machine), xOf(duration) - LEFT];
    const box = { x, y: y + 4, width: length, height: ROW - 8, rx: 3, fill: colourOf(job) };
    return svg(
      'g',
      { class: 'step' },
      svg('title', {}, `Job ${name}, step ${step + 1}: hours ${start} to ${start + duration}`),
      svg('rect', box),
      svg('text', { x: x + length / 2, y: y + ROW / 2 }, length < NARROWEST_LABELLED ? '' : name),
    );
  }

  function show(starts: number[][] | undefined): void {
    const ends = starts?.flatMap((row, job) => row.map((at, i) => at + jobs[job].steps[i].hours));
    const end = ends ? Math.max(...ends) : deadline;
    // The axis holds still as schedules shrink, unless that would leave half of it empty.
    if (end > hours || end < 0.7 * hours) hours = end;
    const tick = [5, 10, 20, 50].find((step) => xOf(step) - LEFT > 36) ?? 100;
    const ticks = Array.from({ length: Math.floor(hours / tick) + 1 }, (_, i) => i * tick);
    drawing.replaceChildren(
      ...ticks.map((hour) => rule(hour, 'tick', `${hour}`, floor + BOTTOM / 2)),
      ...machines.map((name) => svg('text', { class: 'name', y: rowOf(name) + ROW / 2 }, name)),
      ...(starts ?? []).flatMap((row, job) => row.map((start, step) => bar(job, step, start))),
      rule(end, 'finish', `${starts ? 'done at' : 'deadline'} ${end}`, TOP / 2 - 2),
    );
  }
  return { elements: [drawing, caption('Each colour is one job. The axis is in hours.')], show };
}

export const jobShop: Demo<'jobs' | 'machines' | 'deadline', never, Shop, number[][]> = {
  id: 'job-shop',
  title: 'Job shop',
  story:
    'Each job visits the machines in an order of its own. Finish the last as early as possible.',
  terms: {
    subject: 'A job shop',
    name: 'makespan',
    meaning: 'the time from the first step to the end of the last',
    unit: 'hours',
  },
  code,
  sliders: {
    jobs: { label: 'Jobs', min: 2, max: 20, value: 10 },
    machines: { label: 'Machines', min: 2, max: MACHINES.length, value: 8 },
    deadline: { label: 'Deadline in hours', min: 20, max: 300, value: 200 },
  },
  impossible: { deadline: 85 },
  inputsOf({ jobs: jobCount, machines: machineCount, deadline }, random) {
    const machines = MACHINES.slice(0, machineCount);
    const jobs = Array.from({ length: jobCount }, (_, job) => {
      const steps = machines.map((machine) => ({
        machine,
        hours: 2 + random.below(LONGEST_STEP - 1),
      }));
      shuffle(steps, random);
      return { name: String.fromCharCode(65 + job), steps };
    });
    return { machines, jobs, deadline };
  },
  sizeOf: ({ jobs, machines }) => ({ jobs: jobs.length, machines: machines.length }),
  draw,
};
