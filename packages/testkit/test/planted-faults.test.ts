import { createLocalExecutor, definePlugin, SLICE } from '@pincer/core';
import { expect, test } from 'vitest';
import { bruteForce, conformance, executorConformance } from '../src/index.js';
import { plugins as probes } from '../src/probes.js';

async function faultsOf(search, options) {
  const plugin = definePlugin({
    name: 'mine',
    contract: 'search',
    summary: '',
    create: () => ({ search }),
  });
  const faults = [];
  for (const { run } of conformance(plugin, { formulas: 20, ...options })) {
    await run().catch((error) => faults.push(error.message));
  }
  return faults.join('\n');
}

function* sound(context) {
  const { formula, random } = context;
  for (;;) {
    context.offer(Uint8Array.from({ length: formula.variableCount }, () => random.below(2)));
    yield SLICE;
  }
}

test('a sound plugin passes', async () => {
  expect(await faultsOf(sound)).toBe('');
});

let hiddenState = 0;

test.each([
  [
    /proved \d+, above/,
    function* (context) {
      const { formula } = context;
      if (formula.variableCount <= 12) context.prove((bruteForce(formula)?.cost ?? 0n) + 1n);
    },
  ],
  [
    /did \d+ work without yielding/,
    function* () {
      yield 1000 * SLICE;
    },
  ],
  [
    /ran on without yielding/,
    function* (context) {
      for (;;) context.random.bits();
    },
  ],
  [
    /Math\.random/,
    function* () {
      yield Math.random() * SLICE;
    },
  ],
  [
    /changed the formula/,
    function* ({ formula }) {
      formula.literals[0] ^= 1;
    },
  ],
  [
    /claimed -1|claimed a cost/,
    function* (context) {
      context.offer(new Uint8Array(context.formula.variableCount), -1);
    },
  ],
  [
    /Two runs/,
    function* () {
      yield ++hiddenState;
    },
  ],
])('the kit catches: %s', async (fault, search) => {
  expect(await faultsOf(search)).toMatch(fault);
});

test('the kit catches a silent busy loop', async () => {
  const busy = function* () {
    for (const end = performance.now() + 5; performance.now() < end; );
  };
  expect(await faultsOf(busy, { longestStepSeconds: 0.001 })).toMatch(/s without yielding/);
});

test('the kit catches an exact search that proves nothing', async () => {
  expect(await faultsOf(function* () {}, { exact: true })).toMatch(/ended \w+, not optimal/);
});

for (const { name, run } of executorConformance(() => createLocalExecutor(probes))) {
  test(`the in-thread executor ${name}`, run);
}
