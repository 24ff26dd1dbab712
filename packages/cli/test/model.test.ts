import { readFileSync } from 'node:fs';
import { Model } from '@pincer/solver';
import { expect, test } from 'vitest';
import { fixture, folderWith } from './command.js';

const LUNCH = readFileSync(fixture('lunch.model.json'), 'utf8');

test('a saved model goes through solve, verify, convert and bench', async () => {
  const folder = folderWith({ 'set/lunch.model.json': LUNCH, 'set/notes.json': '{}' });
  const { stdout } = await folder.run('solve set/lunch.model.json --solution best.json');
  expect(stdout).toMatch(/read as +model, JSON, 2 variables, 1 requirement, 2 goals/);
  expect(stdout).toMatch(/broken +soup.\[2J/);
  expect(stdout).not.toContain('\u001b');
  const start = JSON.parse(folder.read('best.json'));
  const answer = await Model.fromJSON(LUNCH).solve({ start, workLimit: 0 });
  expect(answer).toMatchObject({ objective: 7.5, values: { dish: 'pie', slices: 3 } });

  folder.write('answer.json', JSON.stringify(answer));
  const verdict = await folder.run('verify set/lunch.model.json answer.json --format model');
  expect(verdict.stdout).toBe('valid: objective 7.5\n');
  await folder.run('convert set/lunch.model.json lunch.opb');
  expect(await folder.json('solve lunch.opb')).toMatchObject({ status: 'optimal', objective: 7.5 });
  await folder.run('bench set --work-limit 1e6 --threads 1 --results r.jsonl');
  expect(JSON.parse(folder.read('r.jsonl'))).toMatchObject({ status: 'optimal', objective: '7.5' });
});
