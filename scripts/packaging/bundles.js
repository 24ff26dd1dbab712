import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { hasChromium, launchChromium } from '../../apps/playground/test/browser.js';
import { root } from '../workspace.js';
import { firstBlock, fixture, node, scratch } from './project.js';

const webpack = promisify(createRequire(join(root, 'examples', 'package.json'))('webpack'));

const EXPECTED = [
  ['optimal', ['Ann', 'Bo', 'Ann'], ['Ann likes Tue']],
  'mip: optimal 2',
  'lp(engine=lp-highs) | greedy: optimal 2',
  'lp(engine=lp-js) | greedy: optimal 2',
  'sdp | hyperplane: optimal 4',
  'on a worker: optimal 2',
];

/** The README's example, the heavy stages, and `mip` on a worker. It prints all as one line. */
const application = () => `
import { worker } from 'pincer/solver/worker';
import { runHeavyStages } from './heavy-stages.js';
const { log } = console;
const printed = [];
console.log = (...values) => printed.push(values);
${firstBlock('README.md', 'js')}
const far = await model.solve({ worker, pipeline: 'mip', start: [] });
const last = 'on a worker: ' + far.status + ' ' + far.objective;
log(JSON.stringify([...printed, ...(await runHeavyStages()), last]));
`;

/** Each writes main.js. Minifying takes webpack half a minute, so it waits for `--minify`. */
const BUNDLERS = {
  async esbuild(folder, outdir, isForNode, workerEntry) {
    const { warnings } = await build({
      absWorkingDir: folder,
      entryPoints: { main: './main.js', 'model-worker': workerEntry },
      outdir,
      bundle: true,
      format: 'esm',
      platform: isForNode ? 'node' : 'browser',
    });
    assert.deepEqual(warnings, []);
    writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }');
  },
  async webpack(folder, path, isForNode) {
    const stats = await webpack({
      context: folder,
      entry: './main.js',
      mode: 'production',
      target: isForNode ? 'node' : 'web',
      output: { path },
      optimization: { minimize: process.argv.includes('--minify') },
      performance: false,
    });
    assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
    // A worker's file that is copied as it stands cannot run, and the minifier may refuse it.
    const copied = stats.compilation.getAssets().flatMap(({ info }) => info.sourceFilename ?? []);
    assert.deepEqual(copied, []);
  },
};

async function printedInChromium(folder) {
  const server = createServer(({ url }, response) => {
    const path = join(folder, basename(url));
    const isScript = url.endsWith('.js') && existsSync(path);
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? readFileSync(path) : '<script type="module" src="main.js"></script>');
  });
  const browser = await launchChromium();
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const page = await browser.newPage();
    const [line] = await Promise.all([
      Promise.race([
        page.waitForEvent('console', { timeout: 180_000 }).then((message) => message.text()),
        once(page, 'pageerror').then(([error]) => Promise.reject(error)),
      ]),
      page.goto(`http://127.0.0.1:${server.address().port}/`),
    ]);
    return line;
  } finally {
    await browser.close();
    server.close();
  }
}

/**
 * Bundles an application for Node and for a browser, and runs it away from `node_modules`.
 * `rename` gives its imports the names that they have in this project.
 */
export async function checkBundles(folder, bundler, rename = (code) => code) {
  writeFileSync(join(folder, 'main.js'), rename(application()));
  writeFileSync(join(folder, 'heavy-stages.js'), rename(fixture('heavy-stages.js')));
  const workerEntry = rename("from 'pincer/solver/model-worker'").split("'")[1];
  for (const isForNode of hasChromium ? [true, false] : [true]) {
    const out = join(scratch, `${basename(folder)}-${bundler}-${isForNode ? 'node' : 'web'}`);
    await BUNDLERS[bundler](folder, out, isForNode, workerEntry);
    const line = isForNode ? node(out, 'main.js') : await printedInChromium(out);
    assert.deepEqual(JSON.parse(line), EXPECTED);
  }
}
