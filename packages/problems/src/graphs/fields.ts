import { fail } from '../input/place.js';
import { isNumeric, quote } from '../weight.js';

/** A space stands for any run of white space. */
export type Separator = ',' | ';' | '\t' | ' ';

const QUOTED = /"[^"]*"/g;
/** A vertex of networkx may be a tuple, such as `(0, 1)` or `((0, 1), 'a')`, in no quotes. */
const TUPLE = /(?<=^|[\s,])\((?=\(?[^()]{0,200},)(?:[^()"]|\([^()"]{0,200}\)){1,200}\)(?=$|[\s,])/g;
const WEIGHT_ATTRIBUTE = /['"]weight['"]\s*:\s*(?:np\.\w+\()?['"]?([^,})'"\s]+)/;

/** A comment, a row of empty cells, or the line with which a spreadsheet names its separator. */
export function isRemark(line: string): boolean {
  return /^\s*([#%]|sep=.$)|^[\s,;]*$/i.test(line);
}

/** Where the attributes that networkx writes, such as `{'weight': 2}`, start, or the line's end. */
function attributesAt(line: string): number {
  const start = line.indexOf('{');
  return start >= 0 && line.trimEnd().endsWith('}') ? start : line.length;
}

export function separatorOf(line: string): Separator {
  const bare = line.slice(0, attributesAt(line)).replace(QUOTED, 'x').replace(TUPLE, 'x').trim();
  if (bare.includes(';')) return ';';
  // Rows of numbers may mix tabs with spaces. Names may hold spaces.
  if (bare.includes('\t')) return bare.split(/\s+/).every(isNumeric) ? ' ' : '\t';
  const hasOnlyDecimalComma = /^[^\s,]+ +[^\s,]+ +[+-]?\d+,\d+$/.test(bare);
  return bare.includes(',') && !hasOnlyDecimalComma ? ',' : ' ';
}

/** As in RFC 4180, except that a field stays on its line. */
function splitQuoted(line: string, separator: Separator): string[] {
  const gap = separator === ' ' ? '\\s' : separator;
  const field = new RegExp(` *(?:"([^"]*(?:""[^"]*)*)" *?|([^"${gap}][^${gap}]*|))(${gap}|$)`, 'y');
  const fields: string[] = [];
  for (;;) {
    const match = field.exec(line) ?? fail(`a quotation mark in ${quote(line)} is not closed`);
    const text = match[1]?.replaceAll('""', '"') ?? match[2].trim();
    if (text !== '' || separator !== ' ') fields.push(text);
    if (match[3] === '') return fields;
  }
}

function quoteTuples(row: string, separator: Separator): string {
  if (separator !== ' ' && separator !== ',') return row;
  // Between commas, the brackets of a name such as `Paris (TX, US)` are only a part of a field.
  const startsField = (at: number): boolean =>
    separator === ' ' || /(^|,) ?$/.test(row.slice(Math.max(0, at - 3), at));
  return row.replace(TUPLE, (tuple, at) => (startsField(at) ? `"${tuple}"` : tuple));
}

/** The fields of a row, without a note after them or the empty ones at its end. */
export function fieldsOf(whole: string, separator: Separator): string[] {
  const note = separator === ' ' && !whole.includes('"') ? whole.search(/\s#/) : -1;
  const line = note < 0 ? whole : whole.slice(0, note);
  let row = line.slice(0, attributesAt(line));
  const attributes = line.slice(row.length);
  if (row.includes('(') && !row.includes('"')) row = quoteTuples(row, separator);
  let fields: string[];
  if (row.includes('"')) fields = splitQuoted(row, separator);
  else if (separator === ' ') fields = row.trim().split(/\s+/);
  else fields = row.split(separator).map((field) => field.trim());
  while (fields.at(-1) === '') fields.pop();
  if (attributes) fields.push(WEIGHT_ATTRIBUTE.exec(attributes)?.[1] ?? '1');
  return fields;
}
