import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const BIN = fileURLToPath(new URL('../bin/pincer.js', import.meta.url));

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** The optimum is 2, at 01. The solution 10 costs 3, and 11 costs 5. */
export const SMALL = 'h 1 2 0\n3 -1 0\n2 -2 0\n';

function launch(cwd, args, env) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text;
    });
  }
  const ended = new Promise((resolve) =>
    child.on('close', (status, signal) => resolve({ status, signal, ...seen })),
  );
  const until = (name, pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(seen[name]) && resolve(undefined);
      child[name].on('data', look);
      look();
      ended.then(() => reject(new Error(`It ended before ${pattern}: ${seen.stderr}`)));
    });
  return { child, ended, until };
}

/** A temporary folder with these files, and the built command to run in it. */
export function folderWith(files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'pincer-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  const write = (name, content) => {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  // Extra certificates can double the time that Node takes to start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, PINCER_QUEUE: undefined };
  /** `line` is split at spaces, and each of `more` is one argument. */
  const start = (line, ...more) => launch(path, [...line.split(' '), ...more], env);
  const run = (line, ...more) => start(line, ...more).ended;
  const json = async (line, ...more) =>
    JSON.parse((await run(line, ...more, '--output', 'json')).stdout);
  return {
    path,
    env,
    write,
    start,
    run,
    json,
    read: (name) => readFileSync(join(path, name), 'utf8'),
  };
}
