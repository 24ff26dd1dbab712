import { PincerError } from '@pincer/core';

export function misuse(message: string): never {
  throw new PincerError('usage', message);
}

export function describe(value: unknown): string {
  if (typeof value === 'object' && value !== null) {
    return `a ${value.constructor?.name ?? 'record'}`;
  }
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export function listOf<Item>(items: Iterable<Item>, role: string): Item[] {
  const isList = typeof items?.[Symbol.iterator] === 'function' && typeof items !== 'string';
  return isList ? [...items] : misuse(`${role} takes a list, but got ${describe(items)}.`);
}

/** The model that all these expressions belong to, if any has a variable. */
export function ownerOf(
  operands: readonly { readonly owner: object | undefined }[],
  known?: object,
): object | undefined {
  let owner = known;
  for (const operand of operands) {
    owner ??= operand.owner;
    if (operand.owner === undefined || operand.owner === owner) continue;
    misuse('A variable of another model was used. Each model has its own.');
  }
  return owner;
}

export function refuseOperator(): never {
  misuse('Operators such as < and + do not work on variables. Use lessThan, plus or sum.');
}
