// Gathers the built packages into dist, as the one package `pincer`. No other `@pincer` package is
// installed with it, so their imports of each other become relative paths.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { packages, root } from './workspace.js';

const IMPORT = /(?<=\b(?:from|import)\s*\(?\s*['"])@pincer\/[\w/-]+(?=['"])/g;
const draft = join(root, `dist.${process.pid}`);
/** The command has a bundle of its own. */
const libraries = [...packages].filter(([, { manifest }]) => !manifest.bin);

/** From a specifier, such as `@pincer/testkit/probes`, to its file under dist. */
const targets = new Map(
  libraries.flatMap(([name, { manifest }]) =>
    Object.entries(manifest.exports).map(([subpath, target]) => [
      posix.join(manifest.name, subpath),
      posix.join('packages', name, target.default),
    ]),
  ),
);

function write(path, text) {
  const linked = text.replaceAll(IMPORT, (specifier) => {
    if (!targets.has(specifier)) throw new Error(`${path} imports the unknown ${specifier}.`);
    return `./${posix.relative(posix.dirname(path), targets.get(specifier))}`;
  });
  mkdirSync(dirname(join(draft, path)), { recursive: true });
  writeFileSync(join(draft, path), linked);
}

try {
  for (const [name, { folder, manifest }] of libraries) {
    const { version, type, sideEffects, imports } = manifest;
    write(`packages/${name}/package.json`, JSON.stringify({ version, type, sideEffects, imports }));
    for (const file of readdirSync(join(folder, 'dist'), { recursive: true })) {
      if (!/\.(js|d\.ts)$/.test(file)) continue;
      const path = `packages/${name}/dist/${file.replaceAll('\\', '/')}`;
      write(path, readFileSync(join(folder, 'dist', file), 'utf8'));
    }
  }
  for (const specifier of targets.keys()) {
    const entry = specifier.replace('@pincer', 'entries');
    for (const ending of ['js', 'd.ts'])
      write(`${entry}.${ending}`, `export * from '${specifier}';\n`);
  }
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  renameSync(draft, join(root, 'dist'));
} finally {
  rmSync(draft, { recursive: true, force: true });
}
