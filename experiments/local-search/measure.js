import { runPipeline } from '@pincer/core';
import { plugins } from '@pincer/local-search';

/** Runs a search once on each of `count` seeded problems, and sums its counts. */
export async function measure(makeProblem, pipeline, count, workLimit) {
  const totals = { count, solved: 0, steps: 0, starts: 0 };
  for (let seed = 1; seed <= count; seed++) {
    const result = await runPipeline(makeProblem(seed), pipeline, { plugins, workLimit, seed });
    const { steps = 0, starts = 0 } = result.stages[0]?.metrics ?? {};
    if (result.status === 'optimal') totals.solved++;
    totals.steps += steps;
    totals.starts += starts;
  }
  return totals;
}

export function rounded(value) {
  return value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);
}

/** Only a lower bound on the mean is known when a run met the work limit. */
export function meanSteps({ count, solved, steps }) {
  return `${solved < count ? 'over ' : ''}${rounded(steps / count)}`;
}

export function printTable(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
  console.log(`### ${title}\n\n${lines.join('\n')}\n`);
}
