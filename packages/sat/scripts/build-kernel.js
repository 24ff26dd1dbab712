// Compiles assembly/ into a module that any bundler can take. It holds the kernel twice: as
// WebAssembly, and translated to JavaScript for hosts that forbid WebAssembly.
import { rename, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const baseDir = fileURLToPath(new URL('..', import.meta.url));
const target = new URL('../src/kernel/kernel.generated.ts', import.meta.url);
const flags = '-O3 --noAssert --runtime stub --importMemory --noExportMemory';

let binary;
const { error, stderr } = await asc.main(
  ['assembly/kernel.ts', '--baseDir', baseDir, '--outFile', 'kernel.wasm', ...flags.split(' ')],
  {
    writeFile(_name, contents) {
      binary = contents;
    },
  },
);
if (error) throw new Error(`The kernel did not compile:\n${stderr}`, { cause: error });

// The translator writes a module with one instance. Only the function that makes one is kept.
const [, body] = /^function asmFunc\(imports\) (\{$.*?^\})$/ms.exec(
  binaryen.readBinary(binary).emitAsmjs(),
);
const draft = new URL(`${target}.${process.pid}`);
await writeFile(
  draft,
  `// @ts-nocheck: written by scripts/build-kernel.js
export const BINARY: string = '${Buffer.from(binary).toString('base64')}';
function wasm2js_trap() { throw new Error('unreachable'); }
var bufferView;
export function instantiateTranslation(imports: unknown): unknown ${body}
`,
);
await rename(draft, target);
