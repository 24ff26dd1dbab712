import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { buildAndServe, hasChromium, launchChromium } from './browser.js';

const folder = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const PATIENCE = 120_000;

describe.skipIf(!hasChromium)('in Chromium', () => {
  let browser;
  let playground;
  beforeAll(async () => {
    [browser, playground] = await Promise.all([launchChromium(), buildAndServe(folder('..'))]);
  });
  afterAll(() => Promise.all([browser?.close(), playground?.close()]));

  async function open(url = playground.url) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    page.setDefaultTimeout(PATIENCE);
    const requested = [];
    page.on('request', (request) => requested.push(request.url()));
    await page.goto(url);
    const text = (id) => page.textContent(`#${id}`);
    return {
      page,
      requested,
      text,
      shows: (id) => expect.poll(() => text(id), { timeout: PATIENCE }),
      choose: (name, content) =>
        page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(content) }),
      async solve(pipeline) {
        await page.fill('#seconds', '');
        if (pipeline) await page.fill('#pipeline', pipeline);
        await page.click('#solve');
      },
    };
  }

  test('the playground proves a formula, and its answer downloads', async () => {
    const { page, shows, choose, solve } = await open();
    await choose('tiny.wcnf', 'h -1 -2 0\n3 1 0\n5 2 0\n');
    await solve();
    await shows('status').toBe('optimal');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    const answer = JSON.parse(readFileSync(await download.path(), 'utf8'));
    expect(answer).toMatchObject({ status: 'optimal', objective: 3, assignment: '01' });
  });

  test('it bounds a cut by the SDP, takes input while it solves, and stops on request', async () => {
    const { page, text, shows, solve } = await open();
    await page.selectOption('#example', { index: 2 });
    await solve();
    await shows('objective').toMatch(/^\d+$/);
    await page.fill('#pipeline', 'typed while solving');
    expect(await text('status')).toBe('solving');
    await page.click('#stop');
    await shows('status').toMatch(/feasible|stopped/);
    const [cut, bound] = [Number(await text('objective')), Number(await text('bound'))];
    expect(cut).toBeLessThan(bound);
    expect(cut).toBeGreaterThan(0.85 * bound);
    expect(await page.locator('#chart svg').count()).toBe(1);
  });

  test('it draws a cycle', async () => {
    const { page, shows, solve } = await open();
    await page.selectOption('#example', { index: 3 });
    await solve();
    await shows('status').toBe('optimal');
    expect(await page.locator('#graph line[stroke-width="1.6"]').count()).toBe(36);
  });

  test('it explains a broken file or pipeline, and names stay text', async () => {
    const { page, text, shows, choose, solve } = await open();
    await choose('<b>broken.wcnf', 'h 1 2 0\n3 1 x 0\n');
    await solve();
    await shows('error').toMatch(/^<b>broken\.wcnf:2: /);
    await choose('<b>graph.csv', 'ann,<b>bo\n<b>bo,cy\ncy,ann\n');
    await solve('lp | hyperplane');
    await shows('error').toMatch(/put one of these before it: sdp/);
    await solve('sdp | hyperplane');
    await shows('status').toBe('optimal');
    expect(await text('graph')).toContain('<b>bo');
    expect(await page.locator('b').count()).toBe(0);
  });

  test('a page solves a model from a small bundle, and loads HiGHS only on demand', async () => {
    const site = await buildAndServe(folder('model-page'));
    onTestFinished(() => site.close());
    const { page, requested } = await open(site.url);
    expect(await page.evaluate(() => globalThis.solveModel())).toBe('optimal 2');
    const loaded = site.output.filter(({ fileName }) => requested.includes(site.url + fileName));
    const bytes = loaded.reduce(
      (sum, { code, source }) => sum + gzipSync(code ?? source).length,
      0,
    );
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(150_000);
    expect(requested.join()).not.toContain('highs');
    expect(await page.evaluate(() => globalThis.solveModel('mip'))).toBe('optimal 2');
    expect(requested.join()).toContain('highs');
  });
});
