import { PincerError } from '@pincer/core';

export function checkChoice<Choice extends string>(
  noun: string,
  given: string,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(given as Choice)) return given as Choice;
  throw new PincerError(
    'usage',
    `There is no ${noun} "${given}". Use one of ${choices.join(', ')}.`,
  );
}
