import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const script = fileURLToPath(new URL('../decomposition.js', import.meta.url));

test('the decomposition experiment prints four tables of qualities', () => {
  const output = execFileSync(process.execPath, [script, '--quick'], { encoding: 'utf8' });
  expect(output.match(/^### /gm)).toHaveLength(4);
  const qualities = output.match(/(?<=\| )\d\.\d{4}/g).map(Number);
  expect(qualities).toHaveLength(24);
  expect(Math.max(...qualities)).toBeLessThanOrEqual(1);
  expect(qualities[0]).toBeGreaterThan(0.8);
});
