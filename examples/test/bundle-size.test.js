import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const MOST_GZIPPED_BYTES = 200_000;
const APP = `
  import { Model } from '@pincer/solver';
  const model = new Model();
  model.prefer(model.bool('a'));
  console.log((await model.solve()).status);
`;
/** The app itself, and what a model with rows goes on to load. */
const ENTRIES = [
  /^app\.js$/,
  /feasibility-jump\.js$/,
  /presolve\/rounds\.js$/,
  /branch-and-cut\/root\.js$/,
];

test('a page that solves a model loads under 200 kB gzipped, and none of it is HiGHS', async () => {
  const folder = fileURLToPath(new URL('..', import.meta.url));
  const { metafile, outputFiles } = await build({
    stdin: { contents: APP, resolveDir: folder, sourcefile: 'app.js' },
    absWorkingDir: folder,
    outdir: 'out',
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const { outputs } = metafile;
  const chunkOf = (entry) =>
    Object.keys(outputs).find((chunk) => entry.test(outputs[chunk].entryPoint ?? ''));
  const loaded = new Set(ENTRIES.map(chunkOf));
  expect(loaded).not.toContain(undefined);
  for (const chunk of loaded) {
    for (const { kind, path } of outputs[chunk].imports) {
      if (kind === 'import-statement') loaded.add(path);
    }
  }

  const holdsHighs = (chunk) =>
    Object.keys(outputs[chunk].inputs).some((input) => input.endsWith('highs-runtime.js'));
  expect(Object.keys(outputs).filter(holdsHighs)).toHaveLength(1);
  expect([...loaded].filter(holdsHighs)).toEqual([]);

  const inputs = [...loaded].flatMap((chunk) => Object.keys(outputs[chunk].inputs));
  expect(inputs.filter((input) => input.includes('/incremental/'))).toEqual([]);

  let bytes = 0;
  for (const chunk of loaded) {
    const file = outputFiles.find(({ path }) => path.replaceAll('\\', '/').endsWith(chunk));
    bytes += gzipSync(file.contents).length;
  }
  expect(bytes).toBeLessThanOrEqual(MOST_GZIPPED_BYTES);
});
