import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const examples = fileURLToPath(new URL('..', import.meta.url));
const root = join(examples, '..');
/** A `js` block, and the `text` block after it if a line between them ends in "prints:". */
const EXAMPLE = /^```js\n(.*?)^```\n(?:\n[^\n]*prints:\n\n```text\n(.*?)^```)?/gms;

function listPages(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules' || entry.name.startsWith('.')) return [];
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return listPages(path);
    return entry.name.endsWith('.md') ? [path] : [];
  });
}

const blocks = listPages(root).flatMap((path) =>
  [...readFileSync(path, 'utf8').matchAll(EXAMPLE)].map(([, code, output], index) => ({
    place: `${relative(root, path)}, example ${index + 1}`,
    code,
    output,
  })),
);

test.each(blocks)('$place runs as written', async ({ code, output }) => {
  // The workspace has the separate packages. scripts/check-packages.js tries the name `pincer`.
  const args = ['--input-type=module', '--eval', code.replace("'pincer'", "'@pincer/solver'")];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd: examples });
  expect(stderr).toBe('');
  if (output !== undefined) expect(stdout).toBe(output);
});
