import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

const script = fileURLToPath(new URL('../approximation.js', import.meta.url));
const run = (...args) => promisify(execFile)(process.execPath, [script, ...args]);

async function emptyFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'pincer-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return folder;
}

test('the quick run prints ratios that rounding improves, and plots every formula', async () => {
  const plot = join(await emptyFolder(), 'plot.svg');
  const { stdout } = await run('--quick', '--plot', plot);
  const [expected, conditional, greedy] = stdout
    .split('\n\n')
    .slice(1, 4)
    .map((table) => table.match(/\d\.\d{4}/g).map(Number));
  expect(expected).toHaveLength(8 * 7);
  for (const rounded of [conditional, greedy]) {
    rounded.forEach((ratio, i) => {
      expect(ratio).toBeGreaterThanOrEqual(expected[i]);
      expect(ratio).toBeLessThanOrEqual(1);
    });
  }
  expect(stdout).toContain('| Finding | Pincer | Paper |');
  expect((await readFile(plot, 'utf8')).match(/<circle/g)).toHaveLength(2 * 7);
});

test('a folder without data is named', async () => {
  await expect(run(await emptyFolder())).rejects.toThrow('has no .cnf files');
});
