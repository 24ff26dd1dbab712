import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

export const hasChromium = executablePath !== undefined;

if (!hasChromium) {
  if (process.env.PINCER_REQUIRE_SERVICES) throw new Error('These tests need chromium.');
  console.warn('Skipping the tests in a browser, because chromium is not installed.');
}

export function launchChromium() {
  const offline = ['background-networking', 'component-update', 'sync', 'quic'];
  const args = ['--no-first-run', ...offline.map((feature) => `--disable-${feature}`)];
  return chromium.launch({ executablePath, args });
}

/** Builds a folder with Vite, with no configuration of ours, and serves it on loopback. */
export async function buildAndServe(root) {
  const outDir = mkdtempSync(join(tmpdir(), 'pincer-site-'));
  const settings = { root, configFile: false, logLevel: 'error', build: { outDir } };
  const { output } = await build(settings);
  const server = await preview({ ...settings, preview: { host: '127.0.0.1', port: 0 } });
  return {
    output,
    url: `http://127.0.0.1:${server.httpServer.address().port}/`,
    async close() {
      await server.close();
      rmSync(outDir, { recursive: true, force: true });
    },
  };
}
