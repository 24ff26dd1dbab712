import { expect, test } from 'vitest';
import { completeTaskNow, runBeside } from '../src/index.js';

/** Each step does 10 units of work, and logs its letter. The letter's capital marks the end. */
function logOf(taskSteps, helperSteps, sharing) {
  let log = '';
  function* steps(letter, count) {
    try {
      for (let i = 0; i < count; i++) {
        log += letter;
        yield 10;
      }
    } finally {
      log += letter.toUpperCase();
    }
  }
  completeTaskNow(runBeside(steps('t', taskSteps), steps('h', helperSteps), sharing));
  return log;
}

test('a helper gets its head start and its share, and ends with the task', () => {
  expect(logOf(5, Infinity, { headStart: 30, share: () => 0.5 })).toBe('hhhthtthtthTH');
});

test('a delayed helper never starts beside a short task', () => {
  expect(logOf(3, Infinity, { headStart: -30, share: () => 1 })).toBe('tttT');
});

test('the task goes on when its helper is done', () => {
  expect(logOf(3, 1, { headStart: 20, share: () => 1 })).toBe('hHtttT');
});

test("the share follows the helper's work", () => {
  const log = logOf(105, Infinity, { share: (spent) => (spent < 50 ? 1 : 0.1) });
  expect(log.slice(0, 10)).toBe('ththththth');
  expect(log.split('h').length - 1).toBe(15);
});
