// Compiles assembly/kernels.ts and embeds it in a JavaScript module, which any bundler can take.
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const baseDir = fileURLToPath(new URL('..', import.meta.url));
const target = new URL('../dist/semidefinite/kernels/binary.js', import.meta.url);
const flags = '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory';

let binary;
const { error, stderr } = await asc.main(
  ['assembly/kernels.ts', '--baseDir', baseDir, '--outFile', 'kernels.wasm', ...flags.split(' ')],
  {
    writeFile(_name, contents) {
      binary = contents;
    },
  },
);
if (error) throw new Error(`The kernels did not compile:\n${stderr}`, { cause: error });

const draft = new URL(`${target}.${process.pid}`);
await mkdir(new URL('.', target), { recursive: true });
await writeFile(draft, `export const BINARY = '${Buffer.from(binary).toString('base64')}';\n`);
await rename(draft, target);
