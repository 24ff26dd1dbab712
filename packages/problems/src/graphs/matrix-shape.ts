import type { Head } from '../input/head.js';
import { isNumeric } from '../weight.js';
import { plainNumber, plainVertex } from './cells.js';
import { fieldsOf, isRemark, separatorOf } from './fields.js';

type Row = readonly string[];

/** Up to this width, a row of a matrix could also be an edge. */
const WIDEST_EDGE = 3;
const ROWS_SEEN = 64;

export interface MatrixShape {
  readonly size: number;
  /** What stands above the numbers. */
  readonly top: 'size' | 'names' | 'nothing';
  /** The rows are too few and too short to tell from edges. */
  readonly mayBeEdges: boolean;
  /** The rows could be clauses: they end in 0, or they are no clean square. */
  readonly mayBeClauses: boolean;
  /** The diagonal is zero, as in the matrix of a graph. */
  readonly isHollow: boolean;
}

/** The first rows as cells, or none if they cannot be split. */
function firstRows({ lines }: Head): Row[] {
  const rows = lines.filter((line) => !isRemark(line)).slice(0, ROWS_SEEN);
  try {
    return rows.map((row) => fieldsOf(row, separatorOf(row)));
  } catch {
    // The reader of edges meets the same fault, and knows its line.
    return [];
  }
}

/** Also a number that the reader will refuse by name, such as `(7)` or `7-`. */
function isFigure(cell: string): boolean {
  return isNumeric(plainNumber(cell.normalize('NFKC').replace(/^\((.*)\)$|^(.*)-$/, '$1$2')));
}

/** A few spoilt cells must not turn a matrix into a list of edges. */
function isTable(rows: readonly Row[], width: number): boolean {
  const fits = (row: Row): boolean =>
    row.length === width && 2 * row.filter(isFigure).length > width;
  return rows.length > 0 && fits(rows[0]) && 2 * rows.filter(fits).length >= rows.length;
}

/** The corner above the names may hold a word, or be left out. */
function isLabelled(first: Row, rest: readonly Row[]): boolean {
  const size = (rest[0]?.length ?? 0) - 1;
  const hasCorner = first.length === size + 1 && !isFigure(first[0]);
  if (size < 2 || !(hasCorner || (first.length === size && size >= WIDEST_EDGE))) return false;
  const names = first.slice(-size).map((name) => name.toLowerCase());
  const sides = rest.map(([name = '']) => name.toLowerCase());
  return sides.length > 1 && sides.every((name, i) => name === names[i]);
}

/** What the first rows show of a dense matrix, if they may be one. */
export function matrixShapeOf(head: Head): MatrixShape | undefined {
  const [first = [], ...rest] = firstRows(head);
  if (first.length === 0) return undefined;
  let top: MatrixShape['top'] = 'nothing';
  if (first.length === 1) top = 'size';
  else if (isLabelled(first, rest)) top = 'names';
  const rows = { size: rest, names: rest.map((row) => row.slice(1)), nothing: [first, ...rest] }[
    top
  ];
  const size = top === 'size' ? Number(first[0]) : rows[0].length;
  if (!isTable(rows, size)) return undefined;
  const isEven = rows.every((row) => row.length === size);
  const isSquare =
    isEven && (rows.length === size || !head.isWhole || rest.length === ROWS_SEEN - 1);
  const isNarrow = top === 'nothing' && size <= WIDEST_EDGE;
  if (isNarrow && !(isEven && head.isWhole && rows.length === size)) return undefined;
  const isVertex = (cell: string): boolean => !isFigure(cell) || /^\d+$/.test(plainVertex(cell));
  const isHollow = rows.every((row, i) => Number(row[i]) === 0);
  // The last clause may have been cut off.
  const endsInZeros = rows.slice(0, -1).every((row) => row.at(-1) === '0');
  const isClean = isSquare && rows.every((row) => row.every(isFigure));
  return {
    size,
    top,
    mayBeEdges: isNarrow && rows.every(([from, to]) => isVertex(from) && isVertex(to)),
    mayBeClauses: top !== 'names' && !(isHollow && rows.length > 2) && (endsInZeros || !isClean),
    isHollow,
  };
}
