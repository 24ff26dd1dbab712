// Starts the bundled command. Compiling it would take half the time of a small solve, so V8's
// bytecode is kept beside it. Node 20 offers that for scripts only, so the bundle is a script.
import { createRequire } from 'node:module';
import type { main } from './main.js';

/** Set by the bundler. The name holds a hash of the code, so no bytecode can be stale. */
declare const SCRIPT_NAME: string;
declare const VERSION: string;

// Importing `node:fs` would also load its streams and promises, which `require` leaves for later.
const require = createRequire(import.meta.url);
const fs: typeof import('node:fs') = require('node:fs');
const { fileURLToPath }: typeof import('node:url') = require('node:url');
const { Script }: typeof import('node:vm') = require('node:vm');

const filename = fileURLToPath(new URL(SCRIPT_NAME, import.meta.url));
const cachePath = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
const cachedData = fs.existsSync(cachePath) ? fs.readFileSync(cachePath) : undefined;
const script = new Script(fs.readFileSync(filename, 'utf8'), { filename, cachedData });

function saveBytecode(): void {
  const draft = `${cachePath}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(draft, script.createCachedData(), { flush: true });
    fs.renameSync(draft, cachePath);
  } catch {
    // In a read-only install the command just starts a little later.
  }
}

const args = process.argv.slice(2);
const importModule = (specifier: string): Promise<unknown> => import(specifier);
const command: { main: typeof main } = script.runInThisContext()(
  require,
  importModule,
  import.meta.url,
);
await command.main(args, VERSION);
// Only a solve has compiled the functions that the next solve needs.
const hasBytecode = cachedData !== undefined && !script.cachedDataRejected;
if (!hasBytecode && args[0] === 'solve' && process.exitCode === 0) saveBytecode();
