import { fail } from '../input/place.js';
import { isNumeric, parseWeight, quote, type Weight } from '../weight.js';

/** A space stands for any run of white space. */
export type Separator = ',' | ';' | '\t' | ' ';

const QUOTED = /"(?:[^"]|"")*"/g;
/** What networkx writes after the two vertices, such as `{'weight': 2}`. */
const ATTRIBUTES = /\{.*\}\s*$/;
const WEIGHT_ATTRIBUTE = /['"]weight['"]\s*:\s*(?:np\.\w+\()?['"]?([^,})'"\s]+)/;

export function separatorOf(line: string): Separator {
  const bare = line.replace(QUOTED, 'x').replace(ATTRIBUTES, '').trim();
  if (bare.includes(';')) return ';';
  // Rows of numbers may mix tabs with spaces. Names may hold spaces.
  if (bare.includes('\t')) return bare.split(/\s+/).every(isNumeric) ? ' ' : '\t';
  return /^\S+ +\S+ +[+-]?\d+,\d+$/.test(bare) && !/,.*,/.test(bare)
    ? ' '
    : bare.includes(',')
      ? ','
      : ' ';
}

/** As in RFC 4180, except that a field stays on its line. */
function splitQuoted(line: string, separator: Separator): string[] {
  const gap = separator === ' ' ? '\\s' : separator;
  const field = new RegExp(` *(?:"((?:[^"]|"")*)" *?|([^"${gap}][^${gap}]*|))(${gap}|$)`, 'y');
  const fields: string[] = [];
  for (;;) {
    const match = field.exec(line) ?? fail(`a quotation mark in ${quote(line)} is not closed`);
    const text = match[1]?.replaceAll('""', '"') ?? match[2].trim();
    if (text !== '' || separator !== ' ') fields.push(text);
    if (match[3] === '') return fields;
  }
}

/** The fields of a row, without the empty ones at its end. */
export function fieldsOf(line: string, separator: Separator): string[] {
  const attributes = line.includes('{') ? ATTRIBUTES.exec(line) : null;
  const row = attributes ? line.slice(0, attributes.index) : line;
  let fields: string[];
  if (row.includes('"')) fields = splitQuoted(row, separator);
  else if (separator === ' ') fields = row.trim().split(/\s+/);
  else fields = row.split(separator).map((field) => field.trim());
  while (fields.at(-1) === '') fields.pop();
  if (attributes) fields.push(WEIGHT_ATTRIBUTE.exec(attributes[0])?.[1] ?? '1');
  return fields;
}

/** The number in a cell, spelled as `parseWeight` reads it. */
export function plainNumber(cell: string): string {
  return cell.replace('\u2212', '-').replace(/^([+-]?\d+),(\d+(?:e[+-]?\d+)?)$/i, '$1.$2');
}

/** Takes a decimal comma, unless it could as well group thousands. */
export function parseCell(cell: string): Weight {
  if (isNumeric(cell)) return parseWeight(cell);
  if (/^[+\u2212-]?[1-9]\d{0,2},\d{3}$/.test(cell)) {
    fail(`the comma in ${quote(cell)} may mark decimals or thousands: use a point, or no mark`);
  }
  return parseWeight(plainNumber(cell));
}
