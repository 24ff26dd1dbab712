import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const script = fileURLToPath(new URL('../branch-and-bound.js', import.meta.url));

test('the branch-and-bound experiment prints nodes, seconds and root bounds', () => {
  const output = execFileSync(process.execPath, [script, '--quick'], { encoding: 'utf8' });
  expect(output.match(/^\| \d00( \| [\d,]+ in [\d.]+ s( \(.*? s\))?){4} \|$/gm)).toHaveLength(5);
  expect(output.match(/^\| \d00 \| 2( \| [\d,]+){7} \|$/gm)).toHaveLength(5);
  const shares = output.match(/\d\.\d{3}/g).map(Number);
  expect(shares).toHaveLength(8);
  expect(Math.min(...shares)).toBeGreaterThan(0.5);
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
});
