import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

if (!hasRedis) {
  if (process.env.PINCER_REQUIRE_SERVICES) throw new Error('These tests need redis-server.');
  console.warn('Skipping the tests of the queue, because redis-server is not installed.');
}

/** Resolves when a child process has printed `text`, and rejects if it exits first. */
export function untilPrinted(child, text) {
  return new Promise((resolve, reject) => {
    let printed = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        printed += chunk;
        if (printed.includes(text)) resolve();
      });
    }
    child.once('close', () => reject(new Error(`It exited after printing: ${printed}`)));
  });
}

export async function kill(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill('SIGKILL');
  await once(child, 'exit');
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A server of the test's own, on loopback. It saves nothing, so a restart loses everything. */
export async function startRedis(flagsFor = (port) => ['--port', `${port}`]) {
  const folder = mkdtempSync(join(tmpdir(), 'pincer-redis-'));
  let port;
  let child;
  // Another process may take a free port first, so a start gets a few tries.
  const start = async (choosePort) => {
    for (let tries = 1; ; tries++) {
      port = await choosePort();
      const flags = ['--bind', '127.0.0.1', '--save', '', '--dir', folder, ...flagsFor(port)];
      child = spawn('redis-server', flags);
      try {
        return await untilPrinted(child, 'Ready to accept');
      } catch (error) {
        if (tries === 20) throw error;
      }
    }
  };
  await start(freePort);
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async restart() {
      await kill(child);
      await start(() => port);
    },
    async stop() {
      await kill(child);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
