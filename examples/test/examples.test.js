import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { makeWard, rotaModel } from '../rota.js';

const outputOf = (name) =>
  execFileSync(process.execPath, [
    fileURLToPath(new URL(`../${name}`, import.meta.url)),
  ]).toString();

test('dependency resolution picks versions, and explains a refusal', () => {
  const [picked, ...explanation] = outputOf('dependencies.js').split('\n');
  expect(JSON.parse(picked)).toEqual({ app: '1', web: '2', db: '2', log: '1', tls: 'absent' });
  expect(explanation).toContain('  web 3 needs log 2');
  expect(explanation.join()).not.toContain('tls');
});

test('graph partitioning finds the least traffic', () => {
  expect(outputOf('partition.js')).toBe('optimal: web, auth, cart go together; traffic 4\n');
});

test('the job shop is drawn with every hour of every step, and no idle binding', () => {
  const [headline, ...chart] = outputOf('job-shop.js').trimEnd().split('\n');
  const hoursOf = (line) => [...line.slice(6)].sort().join('').replaceAll('.', '');
  // No job reaches the binder in under 8 hours, and it has 13 hours of work.
  expect(headline).toBe('optimal: done after 21 hours');
  expect(chart.map(hoursOf)).toEqual([
    'AAAAABBCCCCDDDEE',
    'AAABBBBDDDDDEEEE',
    'AAAAAACCCDDDD',
    'AABBBCCCCDDEEE',
  ]);
  expect(chart[2]).toMatch(/^bind {2}\.{8}[ACD]{13}$/);
});

test('the delivery round is the shortest that keeps the opening times', () => {
  const [headline, ...stops] = outputOf('delivery.js').trimEnd().split('\n');
  expect(headline).toBe('optimal: 68 minutes of driving');
  expect(stops.map((line) => line.trim()).join(', ')).toBe(
    '15 bakery, 25 station, 36 clinic, 48 library, 63 school, 75 market',
  );
});

test('the vans share the deliveries for the least distance', () => {
  const [headline, ...rounds] = outputOf('vans.js').trimEnd().split('\n');
  expect(headline).toBe('optimal: 74.7 km');
  const sorted = rounds.map((round) => round.split(', ').sort().join(' ')).sort();
  expect(sorted).toEqual(['bakery school', 'clinic library', 'market station']);
});

test('the custom pipeline ends when its gap is small enough', () => {
  expect(outputOf('custom-pipeline.js')).toMatch(/gap 0\.0[0-8]\d\n$/);
});

test('a rota keeps its rules, and costs the wishes that it refuses', async () => {
  const ward = makeWard();
  const { model, duties } = rotaModel(ward);
  const answer = await firstValueFrom(model.observe());
  const rota = answer.value(duties);
  for (const [shift, needed] of Object.entries(ward.needed)) {
    for (let day = 0; day < ward.days; day++) {
      expect(rota.filter((row) => row[day] === shift).length).toBeGreaterThanOrEqual(needed);
    }
  }
  for (const row of rota) {
    expect(row.map((duty) => duty[0]).join('')).not.toMatch(/le|ne|nl|[eln]{6}/);
    const worked = row.filter((duty) => duty !== 'off').length;
    expect(worked).toBeGreaterThanOrEqual(ward.workload.least);
    expect(worked).toBeLessThanOrEqual(ward.workload.most);
  }
  const refused = ward.wishes.filter(({ person, day, duty }) => rota[person][day] !== duty);
  expect(answer.objective).toBe(refused.reduce((total, { weight }) => total + weight, 0));
});
