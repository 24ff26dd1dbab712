import { existsSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { folderWith, SMALL } from './command.js';

const SOLVE = 'solve a.wcnf --threads 1 --quiet --proof a.pbp --solution a.json';
const VERIFY = 'verify a.wcnf a.json --proof a.pbp';

/** Twelve pigeons want eleven holes, which no run here has the time to refute. */
function pigeons() {
  const holes = Array.from({ length: 11 }, (_, i) => i + 1);
  let text = '';
  for (let pigeon = 0; pigeon < 12; pigeon++) {
    text += `1 ${holes.map((hole) => 11 * pigeon + hole).join(' ')} 0\n`;
    for (let other = 0; other < pigeon; other++) {
      for (const hole of holes) text += `h -${11 * pigeon + hole} -${11 * other + hole} 0\n`;
    }
  }
  return text;
}

describe('--proof', () => {
  it('certifies an optimum in full digits, which verify checks and rewrites with hints', async () => {
    const huge = `h 3 0\n${2n ** 63n + 1n} -3 0\n${SMALL}`;
    const { run, read, write, path } = folderWith({ 'a.wcnf': gzipSync(huge) });
    const optimum = 2n ** 63n + 3n;
    expect((await run(SOLVE)).stdout).toMatch(new RegExp(`^certified +${optimum}$`, 'm'));
    expect(read('a.json')).toContain(`"bound":${optimum},"certifiedBound":${optimum},`);
    expect(await run(`${VERIFY} --kernel k.pbp --opb a.opb`)).toMatchObject({
      status: 0,
      stdout: `valid: cost ${optimum}, certified optimal\n`,
    });
    expect(read('k.pbp')).toMatch(/^rup .* : .*~.* ;$/m);
    expect(read('a.opb')).toMatch(/^min: /m);

    write('a.pbp', read('a.pbp').replace(`BOUNDS ${optimum}`, `BOUNDS ${optimum + 1n}`));
    const rejected = await run(`${VERIFY} --kernel other.pbp`);
    expect(rejected).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^invalid: a.pbp:\d+: /),
    });
    expect(readdirSync(path).sort()).toEqual(['a.json', 'a.opb', 'a.pbp', 'a.wcnf', 'k.pbp']);
  });

  it('certifies that there is no solution', async () => {
    const { json, write } = folderWith({ 'a.wcnf': 'p cnf 1 2\n1 0\n-1 0\n' });
    const answer = await json(`${SOLVE} --format sat`);
    expect(answer).toMatchObject({ status: 'infeasible', certifiedBound: null });
    write('a.json', JSON.stringify(answer));
    expect(await json(`${VERIFY} --format sat`)).toMatchObject({
      valid: true,
      status: 'infeasible',
    });
  });

  it('leaves a whole proof when interrupted, and verify refuses a greater claim', async () => {
    const { start, run, read, write } = folderWith({ 'a.wcnf': pigeons() });
    const solving = start(`${SOLVE} --output competition`);
    await solving.until('stdout', /^o 1$/m);
    solving.child.kill('SIGINT');
    await solving.ended;
    expect((await run(VERIFY)).stdout).toBe('valid: cost 1, certified lower bound 0\n');
    write('a.json', read('a.json').replace('"certifiedBound":0', '"certifiedBound":1'));
    expect((await run(VERIFY)).stdout).toMatch(/^invalid: the answer's certified bound is 1/);
  });

  it('refuses a graph, and leaves no file', async () => {
    const { run, path } = folderWith({ 'g.txt': '2 1\n1 2 1\n' });
    const { status, stderr } = await run('solve g.txt --format maxcut --proof a.pbp');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/only clause files/)]);
    expect(readdirSync(path)).toEqual(['g.txt']);
  });

  it.runIf(existsSync('/dev/full'))('still answers when the disk is full', async () => {
    const { run } = folderWith({ 'a.wcnf': SMALL });
    const { status, stdout, stderr } = await run('solve a.wcnf --threads 1 --proof /dev/full');
    expect(stdout).toMatch(/^status +optimal/);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/the disk is full/)]);
  });
});
