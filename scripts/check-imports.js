import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { importFault } from './import-rules.js';

const packages = fileURLToPath(new URL('../packages', import.meta.url));
const IMPORT = /\b(?:from|import)\s*\(?\s*'([^'\s]+)'/g;

for (const owner of readdirSync(packages)) {
  const source = join(packages, owner, 'src');
  for (const path of readdirSync(source, { recursive: true })) {
    if (!path.endsWith('.ts')) continue;
    const file = path.replaceAll('\\', '/');
    for (const [, specifier] of readFileSync(join(source, path), 'utf8').matchAll(IMPORT)) {
      const fault = importFault({ owner, file, specifier, isBuiltin: isBuiltin(specifier) });
      if (!fault) continue;
      console.error(`packages/${owner}/src/${file} may not import ${specifier}: ${fault}.`);
      process.exitCode = 1;
    }
  }
}
