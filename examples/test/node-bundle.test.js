import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';

/** Asks for a thread at once, and then solves without one. */
const APP = `
  import { formulaOf, resultFrom } from '@pincer/core';
  import { createExecutor, solve } from '@pincer/solver';
  const formula = formulaOf({ hard: [[1, 2]], soft: [[3, [-1]], [2, [-2]]] });
  createExecutor({ threads: 2 }).then(async (executor) => {
    const job = { formula, pipeline: { plugin: 'mip' }, seed: 1, limits: {} };
    const { code } = await resultFrom(executor.run(job)).catch((error) => error);
    const { status, objective } = await solve(formula, { pipeline: 'mip', executor });
    console.log(code, status, objective);
    await executor.close();
  });
`;

test.each([
  ['esm', 'main.mjs'],
  ['cjs', 'main.cjs'],
])(
  "a bundle in %s goes on without threads, and never runs the user's worker.js",
  async (format, name) => {
    const folder = mkdtempSync(join(tmpdir(), 'pincer-bundle-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const outfile = join(folder, name);
    const stdin = { contents: APP, resolveDir: fileURLToPath(new URL('..', import.meta.url)) };
    await build({ stdin, outfile, bundle: true, platform: 'node', format, logLevel: 'error' });
    writeFileSync(join(folder, 'worker.js'), 'console.log("wrong worker");');
    expect(execFileSync(process.execPath, [outfile], { encoding: 'utf8' })).toBe(
      'unavailable optimal 2\n',
    );
  },
);
