import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../workspace.js';

export const scratch = mkdtempSync(join(tmpdir(), 'pincer-packages-'));

export function run(cwd, program, ...args) {
  return execFileSync(program, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

export const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

export function pincer(folder, ...args) {
  return run(folder, join(folder, 'node_modules', '.bin', 'pincer'), ...args);
}

export function install(folder, specifiers) {
  const quiet = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];
  run(folder, 'npm', 'install', ...quiet, ...specifiers);
}

export function newProject(name, specifiers) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  install(folder, specifiers);
  return folder;
}

/** Returns the path of the tarball. */
export function npmPack(folder) {
  const destination = mkdtempSync(join(scratch, 'tarball-'));
  run(folder, 'npm', 'pack', '--loglevel=error', '--pack-destination', destination);
  return join(destination, readdirSync(destination)[0]);
}

/** Compiles under strict, and checks Pincer's own declarations too. */
export function compile(folder, ...files) {
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  node(folder, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', ...files);
}

/** The first block of a language on a page of the manual. */
export function firstBlock(page, language) {
  const pattern = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'ms');
  return pattern.exec(readFileSync(join(root, page), 'utf8'))[1];
}

export function fixture(name) {
  return readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
}
