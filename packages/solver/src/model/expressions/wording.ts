import { formatDecimal } from '@pincer/core';
import { Condition, type Expression } from './expressions.js';
import { type Exact, multiply, signOf, toDecimal } from './numbers.js';
import { type Recipe, recipeOf } from './recipe.js';

/** Deeper or further parts of an expression are left out. */
const DEEPEST = 3;
const MOST_PARTS = 5;

const RELATIONS = {
  atMostZero: { holds: ['<=', '>='], fails: ['>', '<'] },
  equalsZero: { holds: ['=', '='], fails: ['!=', '!='] },
} as const;

const numeral = (value: Exact): string => formatDecimal(toDecimal(value));

/** The terms whose weights have this sign, as if they were positive, and then the constant. */
function sideOf(
  { of, weights = [] }: Recipe,
  sign: number,
  constant: Exact,
  depth: number,
): string {
  const words: string[] = [];
  for (let i = 0; i < of.length && words.length <= MOST_PARTS; i++) {
    if (sign !== 0 && signOf(weights[i]) !== sign) continue;
    const weight = multiply(weights[i], sign || 1);
    const term = words.length < MOST_PARTS ? wordsFor(of[i], depth + 1, weight !== 1) : '…';
    words.push(weight === 1 || term === '…' ? term : `${numeral(weight)} * ${term}`);
  }
  if (constant !== 0 || words.length === 0) words.push(numeral(constant));
  return words.join(' + ').replaceAll(' + -', ' - ');
}

function comparison(recipe: Recipe, outcome: 'holds' | 'fails', depth: number): string {
  const { op, weights = [], constant = 0 } = recipe;
  const sign = weights.some((weight) => signOf(weight) > 0) ? 1 : -1;
  const relation = RELATIONS[op as keyof typeof RELATIONS][outcome][sign > 0 ? 0 : 1];
  const right = sideOf(recipe, -sign, multiply(constant, -sign), depth);
  return `${sideOf(recipe, sign, 0, depth)} ${relation} ${right}`;
}

/** A short text for an expression, such as `seats <= 10` or `or(tea, coffee)`. */
export function wordsFor(expression: Expression, depth = 0, isFactor = false): string {
  if (expression instanceof Condition && expression.name !== undefined) return expression.name;
  const recipe = recipeOf(expression);
  const { op, of, name, constant = 0 } = recipe;
  if (name !== undefined) return name;
  if (depth > DEEPEST) return '…';
  if (op in RELATIONS) return comparison(recipe, 'holds', depth);
  if (op === 'not') {
    const inner = recipeOf(of[0]);
    if (inner.op in RELATIONS) return comparison(inner, 'fails', depth);
    return `not ${wordsFor(of[0], depth + 1)}`;
  }
  if (op === 'sum') {
    const terms = sideOf(recipe, 0, constant, depth);
    return isFactor && of.length + Number(constant !== 0) > 1 ? `(${terms})` : terms;
  }
  if (of.length === 0 && (op === 'and' || op === 'or')) return String(op === 'and');
  const parts = of.slice(0, MOST_PARTS).map((part) => wordsFor(part, depth + 1));
  return `${op}(${parts.join(', ')}${of.length > MOST_PARTS ? ', …' : ''})`;
}
