import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fixture, pincer } from './project.js';

/** Five vertices in a ring: the best cut has four edges. */
export function solveRing(folder, ...options) {
  writeFileSync(join(folder, 'ring.txt'), '5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n');
  const fixed = ['--format', 'maxcut', '--threads', '2', '--output', 'json', '--quiet'];
  return JSON.parse(pincer(folder, 'solve', 'ring.txt', ...fixed, ...options));
}

export function checkCommand(folder) {
  const proved = solveRing(folder, '--report', 'report.html');
  assert.deepEqual([proved.status, proved.objective], ['optimal', 4]);
  assert.match(readFileSync(join(folder, 'report.html'), 'utf8'), /<svg/);

  // These stages load the libraries and the WebAssembly that are not part of the bundle.
  writeFileSync(join(folder, 'probe.js'), fixture('thread-probe.js'));
  const pipeline = 'probe | lp | greedy | sdp | hyperplane | mip';
  const { objective, stages } = solveRing(folder, '--plugin', './probe.js', '--pipeline', pipeline);
  assert.equal(objective, 4);
  assert.deepEqual(
    stages.filter(({ outcome }) => outcome === 'failed' || outcome === 'declined'),
    [],
  );
  assert.ok(
    stages.some(({ metrics }) => metrics.threadId > 0),
    'No stage ran on a worker thread.',
  );
}
