import { PincerError } from '@pincer/core';

/** The variables of one model, to which each of its expressions belongs. */
export interface Owner {
  /** Tells the user of a likely mistake, once for each kind. `find` gives the message, if any. */
  warnOnce(kind: string, find: () => string | undefined): void;
}

export function misuse(message: string): never {
  throw new PincerError('usage', message);
}

export function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) {
    const kind = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
    return kind === 'Object' ? 'a record' : `a ${kind}`;
  }
  return typeof value === 'string' ? JSON.stringify(shorten(value)) : String(value);
}

const LONGEST_QUOTE = 60;

function shorten(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** What a user would call an option of a choice. A record goes by its name, or else its fields. */
export function nameOfOption(option: unknown): string {
  if (typeof option !== 'object' || option === null) return String(option);
  const plain = (value: unknown): string =>
    typeof value === 'object' && value !== null ? '…' : String(value);
  if (Array.isArray(option)) return shorten(`[${option.slice(0, 30).map(plain).join(', ')}]`);
  const { name, label, id, toString: ownText } = option as Record<string, unknown>;
  if (typeof ownText === 'function' && ownText !== Object.prototype.toString) return String(option);
  const known = [name, label, id].find((one) => typeof one === 'string' || typeof one === 'number');
  if (known !== undefined) return String(known);
  const fields = Object.entries(option).map(([key, value]) => `${key}: ${plain(value)}`);
  return shorten(`{ ${fields.join(', ')} }`);
}

export function listOf<Item>(items: Iterable<Item>, role: string): Item[] {
  const isList = typeof items?.[Symbol.iterator] === 'function' && typeof items !== 'string';
  return isList ? [...items] : misuse(`${role} takes a list, but got ${describe(items)}.`);
}

/** The model that all these expressions belong to, if any has a variable. */
export function ownerOf(
  operands: readonly { readonly owner: Owner | undefined }[],
  known?: Owner,
): Owner | undefined {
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
