import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packages, root } from './workspace.js';

const bin = join(root, 'node_modules', '.bin');
const NOT_SOURCE = new Set(['node_modules', 'dist', 'test', '.turbo', 'README.md']);

/** Runs a tool with all its output on standard error, which keeps standard output for results. */
function runTool(command, args) {
  const { status, error } = spawnSync(command, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
    env: {
      ...process.env,
      PATH: `${bin}${delimiter}${process.env.PATH}`,
      TURBO_TELEMETRY_DISABLED: '1',
      npm_config_loglevel: 'warn',
    },
  });
  if (status === 0) return;
  console.error(
    `Set-up failed at: ${command} ${args.join(' ')}${error ? `\n${error.message}` : ''}`,
  );
  process.exit(1);
}

function listSources(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !NOT_SOURCE.has(entry.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? listSources(path) : [path];
    });
}

/** Does a step unless its outputs exist and its inputs are as they were when it last succeeded. */
function whenStale(name, inputs, outputs, step) {
  const stamp = join(root, 'node_modules', `.pincer-${name}`);
  const hash = createHash('sha256');
  for (const path of inputs) {
    const { size, mtimeMs } = statSync(path);
    hash.update(`${path} ${size} ${mtimeMs}\n`);
  }
  const state = hash.digest('hex');
  const isComplete = [stamp, ...outputs].every((path) => existsSync(path));
  if (isComplete && readFileSync(stamp, 'utf8') === state) return;
  step();
  writeFileSync(stamp, state);
}

/** Installs and builds whatever is missing or stale. */
export function bootstrap() {
  const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const lockfile = join(root, 'pnpm-lock.yaml');
  const folders = [...packages.values()].map(({ folder }) => folder);

  const modules = [...packages.values()]
    .filter(({ manifest }) => manifest.dependencies || manifest.devDependencies)
    .map(({ folder }) => join(folder, 'node_modules'));
  whenStale('installed', [lockfile], modules, () => {
    const flags = ['--frozen-lockfile', '--config.confirmModulesPurge=false', '--prod=false'];
    runTool('npx', ['--yes', packageManager, 'install', ...flags]);
  });

  const sources = [lockfile, join(root, 'tsconfig.base.json'), ...folders.flatMap(listSources)];
  const built = folders.map((folder) => join(folder, 'dist'));
  whenStale('built', sources, built, () => {
    runTool('turbo', ['run', 'build', '--filter=./packages/*', '--output-logs=errors-only']);
  });
}
