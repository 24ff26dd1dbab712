import { createRandom, Meter, variableOf } from '@pincer/core';
import { expect, test } from 'vitest';
import { FIRST_CLAUSE, SIZE } from '../src/kernel/layout.js';
import { Cdcl } from '../src/solver/cdcl.js';
import { DEFAULT_OPTIONS } from '../src/solver/options.js';
import { State } from '../src/solver/state.js';
import { drawLiterals, SHORT_INTERVALS } from './harness.js';

/** The literals on the trail whose reason is not a stored clause that is unit for them. */
function unsupported(state: State) {
  const { words, trail, trailSize, reasons, levels, values } = state;
  const stored = new Set<number>();
  for (let clause = FIRST_CLAUSE; clause < state.arenaEnd; clause = state.nextClause(clause)) {
    stored.add(clause);
  }
  return [...trail.subarray(0, trailSize)].filter((literal) => {
    const reason = reasons[variableOf(literal)];
    if (reason <= 0 || levels[variableOf(literal)] === 0) return false;
    const [first, ...rest] = words.subarray(reason, reason + words[reason + SIZE]);
    return !stored.has(reason) || first !== literal || rest.some((other) => values[other] >= 0);
  });
}

test('reduction and garbage collection keep the reason of every literal on the trail', () => {
  for (let seed = 0; seed < 3; seed++) {
    const random = createRandom(seed);
    const state = new State(new Meter(), { ...DEFAULT_OPTIONS, ...SHORT_INTERVALS });
    const cdcl = new Cdcl(state, 'stable');
    state.ensureVariables(200);
    for (let i = 0; i < 900; i++) state.addClause(drawLiterals(random, 200, 3), 3);
    while (state.conflicts < 200 && cdcl.run(state.meter.total + 400, Infinity) === 'unknown') {
      expect(unsupported(state)).toEqual([]);
    }
    expect(state.conflicts).toBeGreaterThan(50);
  }
});
