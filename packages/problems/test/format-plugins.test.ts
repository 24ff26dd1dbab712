import { gzipSync } from 'node:zlib';
import { definePlugin, formulaOf, problemOf } from '@pincer/core';
import { conformance } from '@pincer/testkit';
import { describe, expect, test } from 'vitest';
import { FORMATS, plugins, readAs, readProblem, verifySolution } from '../src/index.js';

const SAMPLES = {
  wcnf: { text: 'h -1 -2 0\n3 1 0\n5 2 0\n', optimum: 3 },
  cnf: { text: 'p cnf 1 2\n1 0\n-1 0\n', optimum: 1 },
  sat: { text: 'p cnf 1 2\n1 0\n-1 0\n', optimum: 'infeasible' },
  maxcut: { text: '3 3\n1 2 1\n2 3 2\n1 3 4\n', optimum: 6 },
  dicut: { text: '3 3\n1 2 1\n2 3 2\n3 1 4\n', optimum: 4 },
  qubo: { text: 'p qubo 0 2 2 1\n0 0 -1\n1 1 -2\n0 1 4\n', optimum: -2 },
  ising: { text: '3 3\n1 2 1\n2 3 1\n1 3 1\n', optimum: -1 },
  hamiltonian: { text: 'p edge 3 3\ne 1 2\ne 2 3\ne 3 1\n', optimum: 0 },
  opb: { text: 'min: 2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n', optimum: 2 },
  wbo: { text: 'soft: 9 ;\n[2] +1 x1 >= 1 ;\n[3] -1 x1 >= 0 ;\n', optimum: 2 },
};

test('each built-in format is a plugin', () => {
  expect(plugins.map(({ name }) => name)).toEqual(FORMATS);
});

for (const plugin of plugins) {
  const options = { samples: [SAMPLES[plugin.name]], formulas: 40 };
  for (const { name, run } of conformance(plugin, options)) test(name, run);
}

/** A line names a guest. Exactly one may come, and the first is the most wanted. */
function guestFormat(more = {}, change = (problem) => problem) {
  return definePlugin({
    name: 'guests',
    contract: 'format',
    summary: 'Two guests.',
    options: { worth: { type: 'integer', default: 2, help: 'Of the first.' } },
    create: ({ worth }) => ({
      extensions: ['guests'],
      recognises: (start) => start.startsWith('{guests}'),
      *read(file) {
        const names = [];
        yield* file.eachLine((line) => {
          if (/^[a-z]+$/.test(line)) names.push(line);
          else if (line !== '{guests}') file.fail(`"${line}" is no name`);
        });
        if (names.length !== 2) file.fail('it needs two guests', 1);
        const soft = [worth, 1].map((weight, i) => [weight, [i + 1]]);
        return change({
          ...problemOf(formulaOf({ hard: [[-1, -2]], soft })),
          kind: 'party',
          readAs: { layout: 'list', size: { guests: 2 } },
          fromJson: ({ come }) => come && Uint8Array.from(names, (name) => come.includes(name)),
          faultOf: () => `${names.join(' and ')} cannot both come`,
        });
      },
    }),
    ...more,
  });
}

describe("a plugin's format", () => {
  const given = { plugins: [guestFormat()] };

  test.each([
    ['content', '{guests}\nann\nbo\n', { name: 'a.wcnf' }],
    ['extension, inside an archive', gzipSync('ann\nbo\n'), { name: 'a.GUESTS.gz' }],
    ['name', 'ann\nbo\n', { format: 'guests' }],
  ])('is chosen by %s', async (_, source, options) => {
    const problem = await readProblem(source, { ...given, ...options });
    expect([problem.kind, readAs(problem).layout]).toEqual(['party', 'list']);
  });

  test('leaves other files to the built-in formats, unless it replaces one', async () => {
    expect((await readProblem('ann bo\n', given)).kind).toBe('maxcut');
    const replacing = { plugins: [guestFormat({ replaces: 'maxcut' })], name: 'a.csv' };
    expect((await readProblem('ann\nbo\n', replacing)).kind).toBe('party');
  });

  test('takes options, and judges solutions in its own terms', async () => {
    const problem = await readProblem('ann\nbo\n', { ...given, format: 'guests(worth=7)' });
    expect(verifySolution(problem, '{"come":["bo"]}')).toEqual({ valid: true, objective: '7' });
    expect(verifySolution(problem, 'v 11').reason).toBe('ann and bo cannot both come');
  });

  test.each([
    [{ name: 'a.guests' }, 'a.guests:3: "B0" is no name'],
    [{ format: 'gests' }, /There is no format "gests". Use one of wcnf, .*, guests/],
    [{ format: 'guests(price=1)' }, /guests has no option "price"/],
    [{ format: 'guests', maximize: true }, /only to the formats qubo and ising, .* read as guests/],
  ])('fails clearly with %j', async (options, message) => {
    await expect(readProblem('ann\n\nB0\n', { ...given, ...options })).rejects.toThrow(message);
  });
});

describe('the suite for formats', () => {
  const runAll = async (plugin, optimum = 1) => {
    const samples = [{ text: 'ann\nbo\n', optimum }];
    for (const { run } of conformance(plugin, { samples })) await run();
  };
  const careless = () => ({
    *read(file) {
      const [, second] = (yield* file.text()).split('\n');
      return problemOf(formulaOf({ soft: [[second.length, [1]]] }));
    },
  });

  test('passes a sound format', () => expect(runAll(guestFormat())).resolves.toBeUndefined());

  test.each([
    [/the optimum is 1, not 2/, guestFormat(), 2],
    [/encode does not give/, guestFormat({}, (one) => ({ ...one, encode: () => [0, 0] })), 1],
    [/needs file.fail/, guestFormat({ create: careless }), 0],
  ])('catches: %s', (message, plugin, optimum) =>
    expect(runAll(plugin, optimum)).rejects.toThrow(message),
  );
});
