// The root's prepare script. For `npm install git+…`, npm installs only the root's dependencies,
// so the command is bundled straight from its sources. A pnpm workspace has its own build.
import { existsSync } from 'node:fs';

if (!existsSync(new URL('node_modules', import.meta.url))) {
  process.argv.push('--sources');
  await import('./bundle.js');
}
