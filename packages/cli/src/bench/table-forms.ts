import { csvFormatRows } from 'd3-dsv';
import { alignColumns, printable } from '../io/terminal.js';
import { isFigure } from './figures.js';

export interface Cell {
  readonly text: string;
  /** What CSV holds in place of `text`: the bare number. */
  readonly plain?: string;
  /** Set in bold where the form allows. */
  readonly isBest?: boolean;
}

/** The first row is the header, and the first column names the rows. */
export type Table = readonly (readonly (string | Cell)[])[];

export function cellOf(cell: string | Cell): Cell {
  return typeof cell === 'string' ? { text: cell } : cell;
}

function mapCells(table: Table, write: (cell: Cell) => string): string[][] {
  return table.map((row) => row.map((cell) => write(cellOf(cell))));
}

function oneLine(text: string): string {
  return printable(text).replace(/\s+/g, ' ');
}

/** A spreadsheet would run a cell that starts like a formula; the apostrophe keeps it text. */
function toCsv(table: Table): string {
  const defuse = ({ text, plain = text }: Cell): string =>
    /^\s*[=+\-@]|^[\t\r]/.test(plain) && !isFigure(plain.replace(/e[+-]\d+$/, ''))
      ? `'${plain}`
      : plain;
  return csvFormatRows(mapCells(table, defuse));
}

function toMarkdown(table: Table): string {
  const [header, ...rows] = mapCells(table, ({ text, isBest }) => {
    const escaped = oneLine(text).replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
    return isBest ? `**${escaped}**` : escaped;
  });
  const rule = header.map((_, i) => (i === 0 ? '---' : '---:'));
  return [header, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const LATEX_SIGNS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After the `\\` that ends a row, these two would be read as its arguments.
  '[': '{[}',
  '*': '{*}',
};

/** A `tabular` for the booktabs package. */
function toLatex(table: Table): string {
  const [header, ...rows] = mapCells(table, ({ text, isBest }) => {
    const escaped = oneLine(text)
      .replace(/[\\^~<>|[*#$%&_{}]/g, (sign) => LATEX_SIGNS[sign] ?? `\\${sign}`)
      .replace(/(?<=^|[ (])-(?=\d)/g, '$$-$$');
    return isBest ? `\\textbf{${escaped}}` : escaped;
  });
  const line = (row: readonly string[]): string => `${row.join(' & ')} \\\\`;
  return [
    `\\begin{tabular}{l${'r'.repeat(header.length - 1)}}`,
    '\\toprule',
    line(header),
    '\\midrule',
    ...rows.map(line),
    '\\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

/** Each writes a table with no line break at its end. */
export const TABLE_FORMS = {
  text: (table: Table): string => alignColumns(mapCells(table, ({ text }) => text)),
  csv: toCsv,
  markdown: toMarkdown,
  latex: toLatex,
};

export type TableForm = keyof typeof TABLE_FORMS;
