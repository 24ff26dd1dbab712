import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const script = fileURLToPath(new URL('../local-search.js', import.meta.url));

test('the quick local-search experiment prints every table and draws the plot', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pincer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const plot = join(folder, 'plot.svg');
  const output = execFileSync(process.execPath, [script, '--quick', '--plot', plot]).toString();
  expect(output.match(/^### /gm)).toHaveLength(7);
  expect(output).not.toMatch(/NaN|undefined/);
  expect(output).toMatch(/^\| 100 \| 3 of 3 \| [01] of \d\d+ \| 3 of 6 \|/m);
  expect(readFileSync(plot, 'utf8').match(/<circle/g)).toHaveLength(61);
});
