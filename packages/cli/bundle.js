// Bundles the command into dist/bundle, because one file starts far sooner than hundreds.
// By default it reads each package's dist. With --sources it needs no build before it.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = dirname(fileURLToPath(import.meta.url));
const packages = dirname(here);
const outdir = join(here, 'dist', 'bundle');
const fromSources = process.argv.includes('--sources');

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

// The WebAssembly here has no TypeScript source: a script compiles it into dist.
const KERNELS = join('semidefinite', 'kernels');

function moduleOf(name, file) {
  return join(packages, name, ...(fromSources ? ['src', `${file}.ts`] : ['dist', `${file}.js`]));
}

const workspace = {
  name: 'workspace',
  setup({ onResolve }) {
    // RxJS gives Node its CommonJS build, from which nothing unused can be dropped.
    onResolve({ filter: /^rxjs$/ }, ({ importer }) => {
      const root = dirname(createRequire(importer).resolve('rxjs/package.json'));
      return { path: join(root, 'dist', 'esm', 'index.js'), sideEffects: false };
    });
    if (!fromSources) return;
    onResolve({ filter: /^@pincer\// }, ({ path }) => {
      const [, name, file = 'index'] = path.split('/');
      return { path: moduleOf(name, file) };
    });
    onResolve({ filter: /^#threads$/ }, () => ({ path: moduleOf('solver', 'threads-node') }));
    onResolve({ filter: /^\.\/binary\.js$/ }, async ({ resolveDir }) => {
      if (resolveDir !== join(packages, 'relaxations', 'src', KERNELS)) return;
      await import('../relaxations/scripts/build-kernels.js');
      return { path: join(packages, 'relaxations', 'dist', KERNELS, 'binary.js') };
    });
  },
};

const { outputFiles } = await build({
  // The solver looks for worker.js beside its own code, so every file goes into one folder.
  entryPoints: { main: moduleOf('cli', 'main'), worker: moduleOf('solver', 'worker') },
  outdir,
  write: false,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: EXTERNAL,
  plugins: [workspace],
  // Bundled CommonJS libraries still call require for Node's own modules.
  banner: {
    js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
  },
  logLevel: 'warning',
});

// The entries go in last, so that a command started during a rebuild finds all that it imports.
mkdirSync(outdir, { recursive: true });
const isEntry = ({ path }) => /^(main|worker)\.js$/.test(basename(path));
for (const { path, contents } of outputFiles.toSorted((a, b) => isEntry(a) - isEntry(b))) {
  writeFileSync(`${path}.tmp`, contents);
  renameSync(`${path}.tmp`, path);
}
const current = new Set(outputFiles.map(({ path }) => basename(path)));
for (const name of readdirSync(outdir)) {
  if (!current.has(name)) rmSync(join(outdir, name));
}
