import { expect, test } from 'vitest';
import { randomModel } from './random-model.js';

test('random models agree with direct evaluation', async () => {
  const statuses = new Set();
  for (let seed = 0; seed < 600; seed++) {
    const { model, required, preferred, everyValue, costAt } = randomModel(seed);
    const keeping = (rules) => everyValue.filter((values) => rules.every(({ at }) => at(values)));
    const rank = (values) => [2, 1, 0].reduce((total, p) => 1e4 * total + costAt(p, values), 0);
    const ranks = keeping(required)
      .map(rank)
      .sort((x, y) => x - y);
    const answer = await model.solve();
    const place = `seed ${seed}`;
    statuses.add(answer.status);
    expect(answer.status, place).toBe(ranks.length > 0 ? 'optimal' : 'infeasible');

    if (ranks.length === 0) {
      const blamed = required.filter(({ label }) => answer.conflict.labels.includes(label));
      expect(keeping(blamed), place).toEqual([]);
      for (const rule of blamed) {
        expect(keeping(blamed.filter((other) => other !== rule)), place).not.toEqual([]);
      }
      continue;
    }
    const { values } = answer;
    expect(keeping(required), place).toContainEqual(values);
    expect(rank(values), place).toBe(ranks[0]);
    const broken = preferred.filter(({ at }) => !at(values));
    expect(answer.broken, place).toEqual(broken.map(({ label }) => label));
    for (const { priority, sense, objective, bound } of answer.levels) {
      const expected = (sense === 'minimize' ? 1 : -1) * costAt(priority, values) + 0;
      expect([objective, bound], place).toEqual([expected, expected]);
    }
    if (seed % 6 !== 0) continue;
    const best = await model.solveBest(5);
    expect(
      best.map((each) => rank(each.values)),
      place,
    ).toEqual(ranks.slice(0, 5));
    expect(new Set(best.map((each) => JSON.stringify(each.values))).size, place).toBe(best.length);
  }
  expect(statuses.size).toBe(2);
});
