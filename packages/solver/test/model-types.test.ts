import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test("an application's use of a model compiles, and its mistakes do not", () => {
  const settings = '--ignoreConfig --noEmit --strict --module nodenext --target es2022'.split(' ');
  const args = [
    pathOf('../../../node_modules/typescript/bin/tsc'),
    ...settings,
    pathOf('types/application.ts'),
  ];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, '']);
});
