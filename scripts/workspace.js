import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Every package, by the name after `@pincer/`. */
export const packages = new Map(
  readdirSync(join(root, 'packages')).flatMap((name) => {
    const folder = join(root, 'packages', name);
    const path = join(folder, 'package.json');
    if (!existsSync(path)) return [];
    return [[name, { folder, manifest: JSON.parse(readFileSync(path, 'utf8')) }]];
  }),
);

/** These packages and all that they need to run, each after those that it needs. */
export function withDependencies(names) {
  const ordered = new Set();
  function visit(name) {
    if (ordered.has(name)) return;
    const { dependencies, peerDependencies } = packages.get(name).manifest;
    for (const needed of Object.keys({ ...dependencies, ...peerDependencies })) {
      if (needed.startsWith('@pincer/')) visit(needed.slice('@pincer/'.length));
    }
    ordered.add(name);
  }
  for (const name of names) visit(name);
  return [...ordered];
}
