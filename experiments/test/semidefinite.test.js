import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test('the semidefinite experiment ranks a random cut below a hyperplane, and that below tabu', () => {
  const script = fileURLToPath(new URL('../semidefinite.js', import.meta.url));
  const lines = String(execFileSync(process.execPath, [script, '--quick'])).split('\n');
  expect(lines.filter((line) => line.startsWith('### '))).toHaveLength(3);
  const cells = lines.find((line) => line.includes('mcp124-2')).split(' | ');
  const [random, hyperplane, tabu] = cells.slice(2).map(Number.parseFloat);
  expect(random).toBeLessThan(0.878);
  expect(hyperplane).toBeGreaterThan(0.878);
  expect(tabu).toBeGreaterThanOrEqual(hyperplane);
  expect(tabu).toBeLessThanOrEqual(1);
});
