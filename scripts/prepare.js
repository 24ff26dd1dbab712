// For `npm install git+…`, npm installs only the root's dependencies, and then runs this, twice.
// It links the packages to each other, and builds them. A pnpm workspace has its own build.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packages, root, withDependencies } from './workspace.js';

const isWorkspace = existsSync(join(packages.get('core').folder, 'node_modules'));

if (!isWorkspace && !existsSync(join(root, 'dist'))) {
  const scope = join(root, 'node_modules', '@pincer');
  rmSync(scope, { recursive: true, force: true });
  mkdirSync(scope);
  for (const name of withDependencies(packages.keys())) {
    const { folder, manifest } = packages.get(name);
    symlinkSync(folder, join(scope, name), 'junction');
    execSync(manifest.scripts.build, { cwd: folder, stdio: ['ignore', 2, 2] });
  }
  await import('./assemble.js');
}
