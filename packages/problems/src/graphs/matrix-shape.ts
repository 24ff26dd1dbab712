import type { Head } from '../input/head.js';
import { isNumeric } from '../weight.js';
import { plainNumber, plainVertex } from './cells.js';
import { fieldsOf, isRemark, separatorOf } from './fields.js';

/** Up to this width, a row of a matrix could also be an edge. */
const WIDEST_EDGE = 3;
const ROWS_SEEN = 64;

/** The first rows as cells, or none if they cannot be split. */
function firstRows({ lines }: Head): string[][] {
  const rows = lines.filter((line) => !isRemark(line)).slice(0, ROWS_SEEN);
  try {
    return rows.map((row) => fieldsOf(row, separatorOf(row)));
  } catch {
    // The reader of edges meets the same fault, and knows its line.
    return [];
  }
}

function isTable(rows: readonly string[][], width: number): boolean {
  const isRow = (row: string[]): boolean =>
    row.length === width && row.every((cell) => isNumeric(plainNumber(cell)));
  return rows.length > 0 && isRow(rows[0]) && rows.filter(isRow).length >= rows.length / 2;
}

export interface MatrixShape {
  /** The rows are too few and too short to tell from edges. */
  readonly isDoubtful: boolean;
  /** The diagonal is zero, as in the matrix of a graph. */
  readonly isHollow: boolean;
  /** The rows end in 0, as clauses do. The last may have been cut off. */
  readonly endsInZeros: boolean;
}

/** What the first rows show of a dense matrix, if they may be one. */
export function matrixShapeOf(head: Head): MatrixShape | undefined {
  const [first = [], ...rest] = firstRows(head);
  const shape = (rows: string[][], isDoubtful = false): MatrixShape => ({
    isDoubtful,
    isHollow: rows.every((row, i) => Number(row[i]) === 0),
    endsInZeros: rows.slice(0, Math.max(1, rows.length - 1)).every((row) => row.at(-1) === '0'),
  });
  if (first.length === 1) return isTable(rest, Number(first[0])) ? shape(rest) : undefined;
  if (first[0] === '') {
    const cells = rest.map((row) => row.slice(1));
    const isLabelled = rest.every((row, i) => row[0] === first[i + 1]);
    return isLabelled && isTable(cells, first.length - 1) ? shape(cells) : undefined;
  }
  const rows = [first, ...rest];
  if (first.length === 0 || !isTable(rows, first.length)) return undefined;
  if (first.length > WIDEST_EDGE) return shape(rows);
  if (!head.isWhole || rows.length !== first.length) return undefined;
  if (rows.some((row) => row.length !== first.length)) return undefined;
  const isVertex = (cell: string): boolean =>
    !isNumeric(plainNumber(cell)) || /^\d+$/.test(plainVertex(cell));
  const mayBeEdges = rows.every(([from, to]) => isVertex(from) && isVertex(to));
  return shape(rows, mayBeEdges);
}
