import { mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { checkPipeline } from '@pincer/core';
import { plugins } from '@pincer/solver';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { buildAndServe, hasChromium, launchChromium } from './browser.js';

const folder = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const PATIENCE = 120_000;
const TINY = 'h -1 -2 0\n3 1 0\n5 2 0\n';

/** A new folder with one file, which `write` replaces as an editor would, at a later time. */
function fileOnDisk(name, text) {
  const parent = mkdtempSync(join(tmpdir(), 'pincer-upload-'));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const path = join(parent, name);
  let time = 1e9;
  const write = (content) => {
    writeFileSync(path, content);
    time += 60;
    utimesSync(path, time, time);
  };
  write(text);
  return { parent, path, write };
}

describe.skipIf(!hasChromium)('in Chromium', () => {
  let browser;
  let playground;
  let sharedPage;
  beforeAll(async () => {
    [browser, playground] = await Promise.all([launchChromium(), buildAndServe(folder('..'))]);
    sharedPage = await browser.newPage();
  });
  afterAll(() => Promise.all([browser?.close(), playground?.close()]));

  /** A page of its own costs a process and a cold cache, so only a test with `options` gets one. */
  async function open(url = `${playground.url}#files`, options = undefined) {
    const page = options ? await browser.newPage(options) : sharedPage;
    const crashes = [];
    page.on('pageerror', (error) => crashes.push(error.message));
    onTestFinished(async () => {
      page.removeAllListeners('pageerror').removeAllListeners('request');
      await (options ? page.close() : page.goto('about:blank'));
      expect(crashes).toEqual([]);
    });
    page.setDefaultTimeout(PATIENCE);
    const requested = [];
    page.on('request', (request) => requested.push(request.url()));
    await page.goto(url);
    const text = (id) => page.textContent(`#${id}`);
    return {
      page,
      requested,
      text,
      count: (selector) => page.locator(selector).count(),
      shows: (id) => expect.poll(() => text(id), { timeout: PATIENCE, interval: 150 }),
      choose: (name, content) =>
        page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(content) }),
      async drop(path) {
        const devtools = await page.context().newCDPSession(page);
        const data = { items: [], files: [path], dragOperationsMask: 1 };
        for (const type of ['dragEnter', 'dragOver', 'drop']) {
          await devtools.send('Input.dispatchDragEvent', { type, x: 700, y: 30, data });
        }
      },
      async solve(pipeline) {
        await page.fill('#seconds', '');
        if (pipeline !== undefined) await page.fill('#pipeline', pipeline);
        await page.click('#solve');
      },
      async download() {
        const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
        return JSON.parse(readFileSync(await file.path(), 'utf8'));
      },
    };
  }

  /** Opens a model's tab with no time limit, and checks that the code on view is the module's. */
  async function openModel(name) {
    const tab = await open();
    await tab.page.fill('#seconds', '');
    await tab.page.click(`nav a[href="#${name}"]`);
    await tab.shows('code').toBe(readFileSync(folder(`../src/models/${name}.ts`), 'utf8'));
    return {
      ...tab,
      slide: (slider, value) => tab.page.fill(`[name=${slider}]`, `${value}`),
      async conflict() {
        await tab.shows('status').toBe('infeasible');
        expect(await tab.page.isDisabled('#download')).toBe(true);
        return tab.page.locator('#conflict li').allTextContents();
      },
    };
  }

  describe('a model', () => {
    test('the page opens on a rota, which is solved and drawn with no click', async () => {
      const { text, shows, count } = await open(playground.url);
      await shows('objective').toMatch(/^\d+$/);
      expect(await count('.rota .night')).toBe(14);
      expect(await text('words')).toContain('the number of wishes that are refused');
    });

    test('the rota costs its refused wishes, and too much leave is a conflict', async () => {
      const { page, text, shows, count, slide, conflict } = await openModel('rota');
      await slide('weeks', 1);
      await shows('status').toBe('optimal');
      expect(await count('.rota .refused')).toBe(Number(await text('objective')));
      await page.evaluate(() => {
        for (const person of [0, 1, 2, 3]) document.getElementById(`duty-${person}-2`).click();
      });
      await page.click('#duty-4-2');
      const labels = await conflict();
      expect(labels.filter((label) => label.endsWith('is on leave on Wed 3'))).toHaveLength(5);
      expect(labels).toHaveLength(8);
      await page.click('role=button[name="Make it impossible"]');
      expect(await conflict()).toContain("Nobody works more than 5 of a week's days");
    });

    test('the job shop draws every step, and an hour less than its best is a conflict', async () => {
      const { page, text, shows, count, slide, conflict } = await openModel('job-shop');
      await shows('objective').toMatch(/^\d+$/);
      expect(await count('.gantt .step')).toBe(80);
      await slide('jobs', 4);
      await shows('status').toBe('optimal');
      const best = Number(await text('objective'));
      expect(await text('picture')).toContain(`done at ${best}`);
      await slide('deadline', best - 1);
      expect(await conflict()).toContain(`Every job is done by hour ${best - 1}`);
      await page.click('role=button[name="Make it impossible"]');
      expect(await conflict()).toContainEqual(expect.stringMatching(/does one job at a time/));
    });

    test('the tour takes in a clicked town, and marks one that is out of range', async () => {
      const { page, shows, count, slide, conflict, download } = await openModel('tour');
      await shows('objective').toMatch(/^\d+$/);
      expect(await count('.map .leg')).toBe(60);
      await slide('towns', 8);
      await page.click('.map');
      await shows('status').toBe('optimal');
      expect(await count('.map .leg')).toBe(9);
      const { objective, inputs, plan } = await download();
      const km = (a, b) => Math.round(Math.hypot(a.x - b.x, a.y - b.y));
      const legs = plan.map(({ from, to }) => km(inputs.towns[from], inputs.towns[to]));
      expect(objective).toBe(legs.reduce((a, b) => a + b));
      await page.click('role=button[name="Make it impossible"]');
      expect(await conflict()).toContain('One round visits every town once');
      expect(await count('.reach circle')).toBeGreaterThan(0);
    });
  });

  describe('a sample', () => {
    test('the formula is charted, and the small cut and the knight are drawn', async () => {
      const { page, text, shows, count, solve } = await open();
      await solve();
      await page.waitForSelector('#chart svg');
      await page.selectOption('#example', { index: 1 });
      await solve();
      await shows('status').toBe('optimal');
      expect(await count('.graph .marked')).toBe(Number(await text('objective')));
      await page.selectOption('#example', { index: 3 });
      await solve();
      await shows('headline').toBe('A Hamiltonian cycle exists');
      expect([await count('.graph .marked'), await count('.square')]).toEqual([64, 64]);
      expect(await page.innerText('#output')).not.toMatch(/objective|optimal/i);
    });

    test('the large cut is bounded by the SDP, takes input meanwhile, and stops', async () => {
      const { page, text, shows, count, solve } = await open();
      await page.selectOption('#example', { index: 2 });
      await solve();
      await shows('objective').toMatch(/^\d+$/);
      await page.fill('#pipeline', 'typed while solving');
      expect(await text('status')).toBe('solving');
      await page.click('#stop');
      await shows('status').toBe('feasible');
      const [cut, bound] = [Number(await text('objective')), Number(await text('bound'))];
      expect(cut).toBeLessThan(bound);
      expect(cut).toBeGreaterThan(0.85 * bound);
      expect(await text('words')).toContain('stopped on request');
      expect(await count('#chart svg')).toBe(1);
    });
  });

  describe('a file', () => {
    test('is proved and put into words, and its answer outlives a typo in the pipeline', async () => {
      const { text, shows, choose, solve, download } = await open();
      await choose('tiny.wcnf', TINY);
      await solve();
      await shows('status').toBe('optimal');
      await solve('spd');
      await shows('error').toContain('Did you mean "sdp"?');
      expect(await text('status')).toBe('optimal');
      expect(await text('headline')).toBe('The best possible cost is 3');
      expect(await text('words')).toMatch(
        /2 variables and 3 clauses.*soft clauses.*below 3.*proof/,
      );
      expect(await download()).toMatchObject({ status: 'optimal', objective: 3, assignment: '01' });
    });

    test('that is broken, or has a wrong pipeline, is explained, and names stay text', async () => {
      const { text, shows, count, choose, solve } = await open();
      await choose('<em>broken.wcnf', 'h 1 2 0\n3 1 x 0\n');
      await solve();
      await shows('error').toMatch(/^<em>broken\.wcnf:2: /);
      await choose('<em>graph.csv', 'ann,<em>bo\n<em>bo,cy\ncy,ann\n');
      await solve('lp | hyperplane');
      await shows('error').toMatch(/put one of these before it: sdp/);
      await solve('sdp | hyperplane');
      await shows('status').toBe('optimal');
      expect(await text('picture')).toContain('<em>bo');
      expect(await count('em')).toBe(0);
    });

    test('that was repaired on disk asks to be chosen again, which works', async () => {
      const { page, shows, solve } = await open();
      const { path, write } = fileOnDisk('a.wcnf', '3 x 0\n');
      await page.setInputFiles('#file', path);
      await solve();
      await shows('error').toMatch(/^a\.wcnf:1: /);
      write(TINY);
      await solve();
      await shows('error').toBe('a.wcnf has changed or moved since you chose it. Choose it again.');
      // A browser reports no change if the chooser still holds the same file.
      expect(await page.inputValue('#file')).toBe('');
      await page.setInputFiles('#file', path);
      await solve();
      await shows('status').toBe('optimal');
    });

    test('that is dropped keeps the pipeline and the format, and a folder is refused', async () => {
      const { page, text, shows, choose, drop, solve } = await open();
      const { parent, path } = fileOnDisk('dropped.txt', 'a b\nb c\nc a\n');
      await choose('chosen.wcnf', TINY);
      await page.selectOption('#format', 'hamiltonian');
      await page.fill('#pipeline', 'core-guided');
      await drop(parent);
      await shows('error').toMatch(/is a folder/);
      await drop(path);
      await shows('name').toBe('dropped.txt');
      expect(await page.textContent('#example :checked')).toBe('dropped.txt');
      expect(await page.inputValue('#file')).toBe('');
      await solve();
      await shows('status').toBe('found');
      expect(await text('words')).toMatch(/What rancore-guided$/);
    });

    test('that is empty, cut off or infeasible says so, with only real answers to download', async () => {
      const { page, text, shows, choose, solve } = await open();
      await choose('empty.wcnf', '');
      await solve();
      await shows('status').toBe('empty');
      expect(await text('warnings')).toContain('there are no clauses');
      expect(await page.innerText('#output')).not.toContain('optimal');
      expect(await page.isDisabled('#download')).toBe(true);

      await choose('cut.wcnf', 'p wcnf 1 9\n2 1 0\n3 -1 0\n');
      await solve();
      await shows('status').toBe('optimal');
      expect(await text('warnings')).toMatch(/9 clauses, but the file has 2/);
      const topOf = async (id) => (await page.locator(id).boundingBox()).y;
      expect(await topOf('#warnings')).toBeLessThan(await topOf('#headline'));

      await choose('none.wcnf', 'h 1 0\nh -1 0\n');
      await solve();
      await shows('status').toBe('infeasible');
      expect(await page.isDisabled('#download')).toBe(true);
    });

    test('shows a tiny gap as open, and its loading apart from its solving', async () => {
      const { page, text, shows, choose, solve } = await open(undefined, {});
      await choose('near.wcnf', '1000000 0\n1 1 0\n1 -1 2 0\n1 -1 -2 0\n');
      const held = new Promise((resolve) => page.route(/assets\/solver-worker-/, resolve));
      await page.clock.install();
      await solve('johnson | sample');
      const request = await held;
      await page.clock.fastForward('01:00:00');
      expect([await text('status'), await text('elapsed')]).toEqual(['loading', '–']);
      await request.continue();
      await shows('status').toBe('feasible');
      expect(await text('gap')).toBe('0.0001%');
      expect(Number.parseFloat(await text('loading'))).toBeGreaterThanOrEqual(3600);
      expect(Number.parseFloat(await text('elapsed'))).toBeLessThan(3600);
    });
  });

  test('after Back, Solve runs the problem that the box names', async () => {
    const { page, shows, solve } = await open();
    await page.selectOption('#example', { index: 3 });
    await page.goto('about:blank');
    await page.goBack();
    const named = await page.textContent('#example :checked');
    await solve();
    await shows('words').toMatch(named.includes('knight') ? /64 vertices/ : /80 variables/);
  });

  test('the help on pipelines lists the stages, and each of its examples is valid', async () => {
    const { page, shows } = await open();
    await page.click('#open-help');
    await shows('stages').toMatch(/Relaxations.*sdp/);
    const recipes = await page.locator('#recipes dt').allTextContents();
    expect(recipes).toHaveLength(4);
    for (const recipe of recipes) checkPipeline(recipe, plugins);
  });

  test('on a phone, the result comes into sight, and nothing is wider than the screen', async () => {
    const viewport = { width: 390, height: 800 };
    const { page, shows, choose, solve } = await open(undefined, { viewport });
    await choose('cut.wcnf', 'p wcnf 1 9\n2 1 0\n');
    await solve();
    await shows('status').toBe('optimal');
    const { y, height } = await page.locator('#figures').boundingBox();
    expect(y).toBeGreaterThan(0);
    expect(y + height).toBeLessThan((await page.locator('#actions').boundingBox()).y);
    for (const tab of ['rota', 'job-shop', 'tour']) {
      await page.click(`nav a[href="#${tab}"]`);
      await shows('name').toBe(tab);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    }
  });

  test('a page solves a model from a small bundle, and loads HiGHS only on demand', async () => {
    const site = await buildAndServe(folder('model-page'));
    onTestFinished(() => site.close());
    const { page, requested } = await open(site.url, {});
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
