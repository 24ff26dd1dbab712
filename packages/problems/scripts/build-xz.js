// Writes the xz decoder as an ES module. Its package calls `require('stream/web')` as it loads,
// which throws in an ES bundle for Node. It prefers the global streams, which every host has.
import { copyFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const folder = fileURLToPath(new URL('..', import.meta.url));

await build({
  stdin: { contents: "export { XzReadableStream } from 'xz-decompress';", resolveDir: folder },
  absWorkingDir: folder,
  outfile: 'dist/xz-decoder.js',
  bundle: true,
  format: 'esm',
  // The package tells a browser's bundler to leave that module empty.
  platform: 'browser',
  minify: true,
  logLevel: 'warning',
});
copyFileSync(
  new URL(import.meta.resolve('xz-decompress/types.d.ts')),
  new URL('../dist/xz-decoder.d.ts', import.meta.url),
);
