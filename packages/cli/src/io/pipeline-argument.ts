import { isPincerError, messageOf, PincerError, type Pipeline, readPipeline } from '@pincer/core';
import { readText } from './input.js';

/** A pipeline's text form, or the name of a JSON file that holds one. `default` gives none. */
export async function loadPipeline(argument = 'default'): Promise<Pipeline | undefined> {
  if (argument === 'default') return undefined;
  if (!/\.json$/i.test(argument)) return readPipeline(argument);
  const text = await readText(argument);
  try {
    return readPipeline(JSON.parse(text));
  } catch (error) {
    if (!isPincerError(error) && !(error instanceof SyntaxError)) throw error;
    throw new PincerError('usage', `${argument}: ${messageOf(error)}`, { cause: error });
  }
}
