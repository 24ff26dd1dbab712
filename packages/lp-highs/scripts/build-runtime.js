// Writes HiGHS as one JavaScript module, which any bundler can take. The package's own loader
// imports Node's modules, and looks for its WebAssembly in a file beside itself.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';

const loaderUrl = new URL(import.meta.resolve('highs'));
const read = (path, encoding) => readFileSync(new URL(path, loaderUrl), encoding);

const NODE_TEST = /var ENVIRONMENT_IS_NODE=[^;]+;/;
const DEFAULT_EXPORT = /export default Module;\s*$/;
const source = read('', 'utf8');
assert.ok(NODE_TEST.test(source) && DEFAULT_EXPORT.test(source), "HiGHS's loader has changed.");
const { code: loader } = transformSync(source.replace(NODE_TEST, '').replace(DEFAULT_EXPORT, ''), {
  define: { ENVIRONMENT_IS_NODE: 'false', 'import.meta.url': '""' },
  minifySyntax: true,
  minifyWhitespace: true,
});
assert.doesNotMatch(loader, /"node:|import\.meta/, "HiGHS's loader still needs Node.");

const binary = read('highs.wasm');
const runtime = `/*! The npm package highs, with HiGHS (https://highs.dev/) in it.
${read('../LICENSE', 'utf8')}*/
${loader}
const PACKED = '${gzipSync(binary).toString('base64')}';

export default async function load() {
  const text = atob(PACKED);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < packed.length; i++) packed[i] = text.charCodeAt(i);
  const binary = new Uint8Array(${binary.length});
  let end = 0;
  const write = (chunk) => {
    binary.set(chunk, end);
    end += chunk.length;
  };
  const gunzip = new DecompressionStream('gzip');
  await new Blob([packed]).stream().pipeThrough(gunzip).pipeTo(new WritableStream({ write }));
  const compiled = await WebAssembly.compile(binary);
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports, receive) => {
      WebAssembly.instantiate(compiled, imports).then(receive).catch(reject);
    };
    Module({ instantiateWasm }).then(resolve, reject);
  });
}
`;

const target = new URL('../dist/highs-runtime.js', import.meta.url);
const draft = new URL(`${target}.${process.pid}`);
mkdirSync(new URL('.', target), { recursive: true });
writeFileSync(draft, runtime);
renameSync(draft, target);
writeFileSync(
  new URL('highs-runtime.d.ts', target),
  "export default function load(): Promise<import('highs').Highs>;\n",
);
