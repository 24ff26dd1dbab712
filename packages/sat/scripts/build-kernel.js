// Compiles assembly/ into a module that any bundler can take. It holds the kernel twice: as
// WebAssembly, and translated to JavaScript for hosts that forbid WebAssembly.
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const baseDir = fileURLToPath(new URL('..', import.meta.url));
const flags = '-O3 --shrinkLevel 1 --noAssert --runtime stub --importMemory --noExportMemory';
/** The engines of Node 20 inline no calls in WebAssembly, so functions this small are inlined here. */
const INLINE_SIZE = 60;

let small;
const { error, stderr } = await asc.main(
  ['assembly/kernel.ts', '--baseDir', baseDir, '--outFile', 'kernel.wasm', ...flags.split(' ')],
  {
    writeFile(_name, contents) {
      small = contents;
    },
  },
);
if (error) throw new Error(`The kernel did not compile:\n${stderr}`, { cause: error });

// The translator writes a module with one instance. Only the function that makes one is kept.
const [, body] = /^function asmFunc\(imports\) (\{$.*?^\})$/ms.exec(
  binaryen.readBinary(small).emitAsmjs(),
);

const fast = binaryen.readBinary(small);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
fast.optimize();

const code = `export const BINARY = '${Buffer.from(fast.emitBinary()).toString('base64')}';
function wasm2js_trap() { throw new Error('unreachable'); }
var bufferView;
export function instantiateTranslation(imports) ${body}
`;
// The tests run the source, so it needs a copy too.
for (const folder of ['src', 'dist']) {
  const target = new URL(`../${folder}/kernel/kernel.generated.js`, import.meta.url);
  const draft = new URL(`${target}.${process.pid}`);
  await mkdir(new URL('.', target), { recursive: true });
  await writeFile(draft, code);
  await rename(draft, target);
}
