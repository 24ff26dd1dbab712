// `npm run tarballs -- FOLDER [NAME…]` packs these packages and all that they need, or else all.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packages, root, withDependencies } from './workspace.js';

const [folder, ...given] = process.argv.slice(2);
const names = given.map((name) => name.replace('@pincer/', ''));
const unknown = names.find((name) => !packages.has(name));

if (folder === undefined || unknown !== undefined) {
  const lead = unknown === undefined ? '' : `There is no package "${unknown}". `;
  console.error(`${lead}Give a folder, and then any of: ${[...packages.keys()].join(', ')}.`);
  process.exitCode = 2;
} else {
  const destination = resolve(process.env.INIT_CWD ?? '', folder);
  const chosen = withDependencies(names.length > 0 ? names : packages.keys());
  const filters = chosen.map((name) => `--filter=@pincer/${name}`);
  const pnpm = join(root, 'node_modules', 'pnpm', 'bin', 'pnpm.cjs');
  mkdirSync(destination, { recursive: true });
  execFileSync(process.execPath, [pnpm, ...filters, 'pack', '--pack-destination', destination], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  console.log(`Packed into ${destination}: ${chosen.join(', ')}.`);
}
