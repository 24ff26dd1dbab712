import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const script = fileURLToPath(new URL('../benchmarks.js', import.meta.url));

test('the benchmarks script runs each peer on its suites, shares runs, and draws', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'pincer-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  writeFileSync(join(cwd, 'a.wcnf'), 'h 1 2 0\n3 -1 0\n2 -2 0\n');
  writeFileSync(join(cwd, 'index.tsv'), 'path\tsuites\na.wcnf\tstructured,anytime\n');
  const peer = [process.execPath, '-e', 'console.log("o 3\\ns SATISFIABLE\\nv 10")'];
  const { status, stdout } = spawnSync(
    process.execPath,
    [
      ...[script, 'index.tsv', 'out', '--figures=figures', '--time-limit=1000'],
      ...['--suite=structured', '--suite=anytime', `--peer=anytime:Other=${JSON.stringify(peer)}`],
    ],
    { cwd, encoding: 'utf8' },
  );
  const [structured, anytime] = stdout.split('### ').slice(1);
  expect(structured).toMatch(/\| Pincer \| 1 \| 1 \|.*\n\n!.*figures\/structured.svg/);
  expect(anytime).toContain('| Other | 1 | 0.750 | 0 |');
  expect(read('figures/anytime.svg')).toContain('>Other<');
  expect(read('out/runs.jsonl').trim().split('\n')).toHaveLength(2);
  expect(status).toBe(0);
});
