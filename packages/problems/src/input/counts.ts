import { quote } from '../weight.js';
import { fail } from './place.js';

export function isCount(text: string): boolean {
  return /^\+?\d+$/.test(text);
}

/** A count from a header, such as that of the `variables`. */
export function parseCount(text: string, things: string, limit: number): number {
  if (!isCount(text)) fail(`the number of ${things} must be a whole number, not ${quote(text)}`);
  if (Number(text) > limit) fail(`${quote(text)} ${things} pass the limit of ${limit}`);
  return Number(text);
}
