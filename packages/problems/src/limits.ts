import { MAX_LITERALS, MAX_VARIABLES } from '@pincer/core';

/** What the readers accept. Each limit is checked before the memory for it is taken. */
export const LIMITS = {
  variables: MAX_VARIABLES as number,
  literals: MAX_LITERALS as number,
  vertices: 20_000_000,
  edges: 50_000_000,
  /** Vertices that go by name, which cost far more memory than numbered ones. */
  names: 5_000_000,
  /** The literals of a Hamiltonian encoding, which can dwarf its graph. */
  encodedLiterals: 100_000_000,
  archiveBytes: 2 ** 31,
  xzDictionaryBytes: 2 ** 26,
  zstdWindowBytes: 2 ** 27,
  /** The decoder misreads a match from further back, so a wider window may fill only this far. */
  zstdReachBytes: 2 ** 25,
  /** A file of clauses, which is scanned as it streams. */
  textBytes: 2 ** 35,
  /** Any other file, and any in UTF-16, becomes one string. */
  decodedBytes: 500 * 2 ** 20,
  /** One line of a graph file. Clause files have no such limit. */
  lineBytes: 2 ** 24,
  xmlDepth: 100,
  numberLength: 2000,
} as const;
