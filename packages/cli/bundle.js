// Bundles the command into dist/bundle, because one file starts far sooner than hundreds.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

// Large, and loaded only on demand. Each is a dependency of this package and of the root.
const EXTERNAL = [
  '@observablehq/plot',
  'bullmq',
  'highs',
  'ioredis',
  'javascript-lp-solver',
  'linkedom',
  'log-update',
  'zod',
];

// What this package loads on demand holds no hot loop, and would slow every start.
const LAZY_PACKAGE = 'problems';
const ON_DEMAND = /wait\(import\(('\.[^']+')\)\)/g;

const here = dirname(fileURLToPath(import.meta.url));
const packages = dirname(here);
const outdir = join(here, 'dist', 'bundle');

function moduleOf(name, file) {
  return join(packages, name, 'dist', `${file}.js`);
}

const workspace = {
  name: 'workspace',
  setup({ onResolve }) {
    // RxJS gives Node its CommonJS build, from which nothing unused can be dropped.
    onResolve({ filter: /^rxjs$/ }, ({ importer }) => {
      const root = dirname(createRequire(importer).resolve('rxjs/package.json'));
      return { path: join(root, 'dist', 'esm', 'index.js'), sideEffects: false };
    });
    onResolve({ filter: /^\.\.\/pages\/index\.js$/ }, () => ({
      path: './pages.js',
      external: true,
    }));
    // In Node, HiGHS starts sooner from its own package than from the copy made for bundlers.
    onResolve({ filter: /^#highs$/ }, () => ({ path: 'highs', external: true }));
  },
};

/**
 * The bundler turns the constants of all that an `import()` reaches into variables, which slows hot
 * loops. So the implementations that plugins load on demand are imported statically here.
 */
const staticImplementations = {
  name: 'static-implementations',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(packages + sep)) return;
      if (path.startsWith(join(packages, LAZY_PACKAGE) + sep)) return;
      const imports = [];
      const code = readFileSync(path, 'utf8').replaceAll(ON_DEMAND, (_, specifier) => {
        const name = `implementation${imports.length}`;
        imports.push(`import * as ${name} from ${specifier};`);
        return `wait(Promise.resolve(${name}))`;
      });
      return { contents: [code, ...imports].join('\n') };
    });
  },
};

async function bundle(entry, options) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: EXTERNAL,
    plugins: [workspace, staticImplementations],
    logLevel: 'warning',
    ...options,
  });
  return outputFiles[0].text;
}

/** A function that src/launch.ts calls with the three things that a script lacks. */
async function commandScript() {
  const code = await bundle(moduleOf('cli', 'main'), {
    format: 'iife',
    globalName: 'command',
    define: { 'import.meta.url': 'importMetaUrl' },
  });
  const body = code.replaceAll(/(?<![\w.])import\(/g, 'importModule(');
  return `(function (require, importModule, importMetaUrl) {\n${body}return command;\n})\n`;
}

const script = await commandScript();
const scriptName = `command-${createHash('sha256').update(script).digest('hex').slice(0, 12)}.script`;
const { version } = JSON.parse(readFileSync(join(here, 'package.json'), 'utf8'));
// Bundled CommonJS libraries still call require for Node's own modules.
const REQUIRE =
  "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);";

// The launcher goes in last, so that a command started during a rebuild finds what it names.
const files = {
  [scriptName]: script,
  // The solver looks for this file beside its own code.
  'pincer-worker.js': await bundle(moduleOf('solver', 'pincer-worker'), {
    banner: { js: REQUIRE },
  }),
  'pages.js': await bundle(moduleOf('cli', 'pages/index')),
  'launch.js': await bundle(moduleOf('cli', 'launch'), {
    define: { SCRIPT_NAME: JSON.stringify(scriptName), VERSION: JSON.stringify(version) },
  }),
};
mkdirSync(outdir, { recursive: true });
for (const [name, text] of Object.entries(files)) {
  writeFileSync(join(outdir, `${name}.tmp`), text);
  renameSync(join(outdir, `${name}.tmp`), join(outdir, name));
}
for (const name of readdirSync(outdir)) {
  if (!(name in files)) rmSync(join(outdir, name), { force: true });
}

// A first solve leaves the bytecode that makes later ones start quickly.
spawnSync(
  process.execPath,
  [join(outdir, 'launch.js'), 'solve', '-', '--time-limit', '10', '--quiet'],
  {
    input: 'c warm-up\nh 1 2 3 0\nh -1 -2 0\n3 -1 0\n2 -2 0\n4 -3 0\n2 1 3 0\n1 2 -3 0\n',
    stdio: ['pipe', 'ignore', 'inherit'],
  },
);
