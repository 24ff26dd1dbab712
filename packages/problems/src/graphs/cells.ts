import { fail, type Place } from '../input/place.js';
import { isNumeric, parseWeight, quote, type Weight } from '../weight.js';
import type { Separator } from './fields.js';

/** How NumPy and spreadsheets may print a whole number. */
const FLOAT = /^\d+(\.\d*|(\.\d*)?e\+\d{1,2})$/i;
const UNUSUAL = /[^\w ]/;

/** One spelling for the vertices that look the same, and for the whole numbers that are equal. */
export function plainVertex(cell: string): string {
  if (!UNUSUAL.test(cell)) return cell;
  if (FLOAT.test(cell) && Number.isSafeInteger(Number(cell))) return String(Number(cell));
  return cell.normalize().replaceAll('\u00a0', ' ');
}

/** The number in a cell, spelled as `parseWeight` reads it. */
export function plainNumber(cell: string): string {
  return cell.replace('\u2212', '-').replace(/^([+-]?\d+),(\d+(?:e[+-]?\d+)?)$/i, '$1.$2');
}

const GROUPED = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads a column of weights, and watches for marks that could mean two things. */
export class WeightCells {
  missingCount = 0;
  private firstMissingLine = 0;
  private hasWeight = false;
  private hasComma = false;
  /** A point that cannot group thousands has been seen. */
  private hasDecimalPoint = false;
  private doubtfulPoint: { readonly cell: string; readonly line: number } | undefined;

  constructor(private readonly place: Place) {}

  read(cell: string | undefined): Weight {
    if (!cell) {
      if (this.missingCount++ === 0) this.firstMissingLine = this.place.line;
      return 1;
    }
    this.hasWeight = true;
    if (cell.includes(',')) {
      if (GROUPED.test(cell)) {
        fail(`the comma in ${quote(cell)} may mark decimals or thousands: use a point, or no mark`);
      }
      this.hasComma = true;
    } else if (cell.includes('.')) {
      if (GROUPED.test(cell)) this.doubtfulPoint ??= { cell, line: this.place.line };
      else this.hasDecimalPoint = true;
    }
    return parseWeight(isNumeric(cell) ? cell : plainNumber(cell));
  }

  finish(separator: Separator | undefined): void {
    const { place, doubtfulPoint } = this;
    if (this.hasWeight && this.missingCount > 0) {
      place.warn(
        'this row has no weight, though others do, and it counts as 1',
        this.firstMissingLine,
      );
    }
    if (!doubtfulPoint) return;
    const { cell, line } = doubtfulPoint;
    if (this.hasComma) {
      place.fail(`the point in ${quote(cell)} may mark thousands, as other rows have commas`, line);
    }
    // Semicolons come from the countries where a point groups thousands.
    if (separator === ';' && !this.hasDecimalPoint) {
      place.warn(`the point in ${quote(cell)} is read as a decimal point`, line);
    }
  }
}
