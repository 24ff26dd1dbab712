import type { Format } from '../formats.js';
import { matrixShapeOf } from '../graphs/matrix-shape.js';
import { signsOf } from '../quadratic/conventions.js';
import { isNumeric } from '../weight.js';
import type { Head } from './head.js';

/** A layout that announces itself in the first lines. */
export type Layout = 'clauses' | 'dimacs' | 'qbsolv' | 'matrix-market' | 'tsplib' | 'graphml';

const TSPLIB_KEYWORD = /^(NAME|TYPE|COMMENT|DIMENSION|EDGE_DATA_FORMAT|DISPLAY_DATA_TYPE)\s*:/i;

export function layoutOf({ lines, rows }: Head): Layout | undefined {
  if (/^%%?MatrixMarket/i.test(lines[0] ?? '')) return 'matrix-market';
  if (lines[0]?.startsWith('<') && lines.some((line) => /<(\w+:)?graphml\b/.test(line))) {
    return 'graphml';
  }
  const first = rows[0]?.join(' ') ?? '';
  if (TSPLIB_KEYWORD.test(first)) return 'tsplib';
  if (/^p w?cnf\b/i.test(first)) return 'clauses';
  if (/^p qubo \S+ /i.test(first)) return 'qbsolv';
  return /^p (edges?|col) \S+ /i.test(first) ? 'dimacs' : undefined;
}

/** networkx starts an adjacency list with the time, and no other kind of file. */
export function isAdjacencyList({ preamble }: Head, extension: string): boolean {
  const isStamped = /^# GMT [A-Z][a-z]{2} [A-Z][a-z]{2} /m.test(preamble);
  return extension === 'adjlist' || extension === 'adj' || (isStamped && extension !== 'edgelist');
}

/** Every line would pass for a comment, but some begin with a name such as `city1`. */
export function hasOnlyNamesInC({ rows, lines }: Head): boolean {
  return rows.length === 0 && lines.some((line) => /^c[\p{L}\d_,;]/iu.test(line));
}

export function hasHardMark({ rows }: Head): boolean {
  // A long row is only a start, since the head keeps a few words of each.
  const isClause = (row: readonly string[]): boolean => row.length > 3 || row.at(-1) === '0';
  return rows.some((row) => /^h$/i.test(row[0]) && isClause(row));
}

function isClauseWord(word: string): boolean {
  return isNumeric(word) || /^h$/i.test(word);
}

/** A row with any comment after its last clause taken off. */
function withoutComment(row: readonly string[]): readonly string[] {
  const start = row.findIndex((word, i) => row[i - 1] === '0' && /^(c$|#)/i.test(word));
  return start > 1 ? row.slice(0, start) : row;
}

/** A row of a graph has two vertices and perhaps a weight, and seldom ends in 0. */
function looksLikeClauses(head: Head): boolean {
  const matrix = matrixShapeOf(head);
  if (matrix && !matrix.mayBeEdges && !matrix.mayBeClauses) return false;
  const rows = head.rows.map(withoutComment);
  const numeric = rows.filter((row) => row.every(isClauseWord));
  const hasOddHeader = /^p$/i.test(rows[0]?.[0]) && rows[0].length > 3;
  if (hasOddHeader || numeric.some((row) => row.length > 3)) return true;
  if (numeric.length === rows.length) {
    if (hasHardMark(head) || rows[0]?.length === 1) return true;
    const hasOddVertex = rows.some((row) => row.slice(0, 2).some((word) => !/^\d+$/.test(word)));
    if (hasOddVertex) return rows.some((row) => row.at(-1) === '0');
  }
  // The last clause may have been cut off, which the clause reader will say.
  const whole = rows.length > 1 && rows[0].length > 2 ? rows.slice(0, -1) : rows;
  return whole.every((row) => row.at(-1) === '0' && isClauseWord(row[0]));
}

const EXTENSIONS: ReadonlyMap<string, Format> = new Map([
  ...(['wcnf', 'cnf', 'maxcut', 'dicut', 'qubo', 'ising', 'opb', 'wbo'] as const).map(
    (name) => [name, name] as const,
  ),
  ...['csv', 'tsv', 'edgelist', 'edges', 'gset', 'mc', 'adjlist', 'adj', 'graphml'].map(
    (name) => [name, 'maxcut'] as const,
  ),
  ['sparse', 'qubo'],
  ['qs', 'qubo'],
  ['hcp', 'hamiltonian'],
]);

/** In lower case, and not that of an archive. */
export function extensionOf(name: string): string {
  return /\.(\w+?)(\.(gz|xz|bz2|zst|zstd))?$/i.exec(name)?.[1].toLowerCase() ?? '';
}

export function formatByExtension(name: string): Format | undefined {
  return EXTENSIONS.get(extensionOf(name));
}

/** One word with a dot or a slash is no problem in any format. Neither is a line that ends so. */
export function looksLikePath(text: string): boolean {
  if (text.length > 4096 || /[\r\n]/.test(text.trim())) return false;
  const isOneWord = /^[^\s,;]+$/.test(text.trim()) && /[./\\]/.test(text);
  return isOneWord || (!/^[c#%]\s|\n/i.test(text) && formatByExtension(text) !== undefined);
}

function formatByShape(head: Head): Format {
  const isGraph = isAdjacencyList(head, '') || hasOnlyNamesInC(head) || !looksLikeClauses(head);
  return isGraph ? 'maxcut' : 'wcnf';
}

/** Content decides first, then the extension, then the look of the rows. */
export function detectFormat(head: Head, name: string): Format {
  const named = formatByExtension(name);
  const isNamedClauses = named === 'wcnf' || named === 'cnf';
  switch (layoutOf(head)) {
    case 'clauses':
      return 'wcnf';
    case 'qbsolv':
      return 'qubo';
    case 'tsplib':
      return 'hamiltonian';
    case undefined:
      if (isNamedClauses) return 'wcnf';
      return signsOf(head.preamble)?.kind ?? named ?? formatByShape(head);
    default:
      return named && !isNamedClauses ? named : 'maxcut';
  }
}
