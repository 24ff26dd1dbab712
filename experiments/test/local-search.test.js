import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { costOf } from '@pincer/core';
import { expect, onTestFinished, test } from 'vitest';
import { numberedFormula } from '../local-search/numbered.js';

const script = fileURLToPath(new URL('../local-search.js', import.meta.url));

test('the quick local-search experiment prints every table and draws the plot', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pincer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const plot = join(folder, 'plot.svg');
  const output = execFileSync(process.execPath, [script, '--quick', '--plot', plot]).toString();
  expect(output.match(/^### /gm)).toHaveLength(8);
  expect(output).not.toMatch(/NaN|undefined/);
  expect(output).toMatch(/^\| 100 \| 3 of 3 \| [01] of \d\d+ \| 3 of 6 \|/m);
  expect(readFileSync(plot, 'utf8').match(/<circle/g)).toHaveLength(61);
});

test("the paper's compact formula has a model for each way round a cycle, until it is thinned", () => {
  const pentagon = [1, 2, 3, 4, 5].map((vertex) => [vertex, (vertex % 5) + 1]);
  const assignments = Array.from({ length: 2 ** 12 }, (_, bits) =>
    Uint8Array.from({ length: 12 }, (_, i) => (bits >> i) & 1),
  );
  const countModels = (formula) => assignments.filter((one) => costOf(formula, one) === 0n).length;
  expect(countModels(numberedFormula(5, pentagon))).toBe(2);
  expect(countModels(numberedFormula(5, pentagon, 0))).toBe(4);
});
