const BITS = /^[01]*$/;

/** The last blocks whose digits make up one for each variable, or else the last block alone. */
function firstOfDigits(blocks: readonly string[][], size: number): number {
  let length = 0;
  let first = blocks.length;
  while (first > 0 && length < size) length += blocks[--first].join('').length;
  return length === size && first < blocks.length ? first : blocks.length - 1;
}

/** A solution in literals goes back to a closing 0, or to a block that repeats a variable. */
function firstOfLiterals(blocks: readonly string[][]): number {
  const variables = new Set<string>();
  for (let block = blocks.length - 1; block >= 0; block--) {
    const names = blocks[block].map((word) => word.replace(/^[+~-]/, ''));
    const isEarlier = names.some((name) => name === '0' || variables.has(name));
    if (isEarlier && block < blocks.length - 1) return block + 1;
    for (const name of names) variables.add(name);
  }
  return 0;
}

/**
 * The words of the last solution. Each block holds the `v` lines between two `o` lines: a solver
 * may print many solutions, and may also print an `o` line in the middle of one.
 */
export function lastSolution(blocks: readonly string[][], size: number): string[] {
  const areDigits = blocks.every((block) => block.every((word) => BITS.test(word)));
  return blocks.slice(areDigits ? firstOfDigits(blocks, size) : firstOfLiterals(blocks)).flat();
}
