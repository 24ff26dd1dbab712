import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const script = fileURLToPath(new URL('../decomposition.js', import.meta.url));

test('the decomposition experiment prints its five tables', () => {
  const output = execFileSync(process.execPath, [script, '--quick'], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  expect(output.match(/^### /gm)).toHaveLength(5);
  const qualities = output.match(/(?<=\| )\d\.\d{4}/g).map(Number);
  expect(qualities).toHaveLength(21);
  expect(Math.max(...qualities)).toBeLessThanOrEqual(1);
  expect(qualities[0]).toBeGreaterThan(0.8);
});

test("a run can end on reaching the paper's figure", () => {
  const args = [script, '--quick', '--families=blocks', '--tables=duals', '--stop-at-paper'];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stderr.match(/, gap$/gm)).toHaveLength(3);
  const cells = [...stdout.matchAll(/(\d\.\d{4}) \((0\.[5-9]\d+)\)/g)];
  expect(cells.map(([, ours, published]) => Number(ours) >= Number(published))).toEqual([
    true,
    true,
    true,
  ]);
});
