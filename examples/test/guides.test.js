import { execFile } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const guides = join(root, 'docs', 'guides');
/** A `ts` block, and the `text` block after it if a line between them ends in "prints:". */
const BLOCK = /^```ts\n(.*?)^```\n(?:\n[^\n]*prints:\n\n```text\n(.*?)^```)?/gms;
const compilerOptions = { target: 'ES2022', module: 'NodeNext', strict: true, skipLibCheck: true };

/** Each block is a file, named by its first line. The files of a page share a folder. */
const files = readdirSync(guides).flatMap((page) =>
  [...readFileSync(join(guides, page), 'utf8').matchAll(BLOCK)].map(([, code, output]) => ({
    page,
    name: /^\/\/ ([\w-]+)\.ts\n/.exec(code)?.[1],
    code,
    output,
  })),
);

const folder = mkdtempSync(join(tmpdir(), 'pincer-guides-'));
const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: folder });
let typeErrors;

beforeAll(async () => {
  symlinkSync(join(root, 'examples', 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  for (const { page, name, code } of files) {
    mkdirSync(join(folder, page), { recursive: true });
    writeFileSync(join(folder, page, `${name}.ts`), code, { flag: 'wx' });
  }
  const tsc = node(join(root, 'node_modules', 'typescript', 'bin', 'tsc'));
  typeErrors = await tsc.then(
    () => '',
    (error) => error.stdout || error.message,
  );
});

afterAll(() => rmSync(folder, { recursive: true }));

test('each guide names its files, and runs one', () => {
  expect(files.filter(({ name }) => name === undefined)).toEqual([]);
  const running = files.filter(({ output }) => output).map(({ page }) => page);
  expect([...new Set(running)]).toEqual(readdirSync(guides));
});

test('the guides type-check under strict', () => {
  expect(typeErrors).toBe('');
});

test.each(files.filter(({ output }) => output))(
  '$name of $page prints what the guide says',
  async ({ page, name, output }) => {
    expect(await node(join(page, `${name}.js`))).toEqual({ stdout: output, stderr: '' });
  },
);
