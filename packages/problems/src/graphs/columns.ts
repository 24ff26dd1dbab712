import { fail } from '../input/place.js';
import { isNumeric } from '../weight.js';
import { plainNumber } from './cells.js';

/** Where a row holds its two vertices and its weight. */
export interface Columns {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly count: number;
}

export const PLAIN_COLUMNS: Columns = { from: 0, to: 1, weight: 2, count: 3 };

const END = '(node|vertex|id|var|variable|spin)';
const FROM = new RegExp(
  `^((source|src|from|origin|start|tail)${END}?|${END}(1|a|from)|u|i|v1|row)$`,
);
const TO = new RegExp(
  `^((target|dst|dest|destination|to|end|head)${END}?|${END}(2|b|to)|v|j|v2|col|column)$`,
);
const WEIGHT = /^((edge)?weights?|w|value|cost|capacity|coupling|coefficient|q)$/;
const BOOKKEEPING = /^(|id|index|type|label|key|name|notes?|comments?|remarks?|description)$/;

function keysOf(titles: readonly string[]): string[] {
  return titles.map((title) => title.toLowerCase().replace(/\(.*\)|[\s_.-]/g, ''));
}

export function namesBothEnds(titles: readonly string[]): boolean {
  const keys = keysOf(titles);
  return keys.some((key) => FROM.test(key)) && keys.some((key) => TO.test(key));
}

/** Whether a first row cannot be an edge. With two fields, only the other rows can tell. */
export function isTitleRow(fields: readonly string[]): boolean {
  const isWord = (field: string): boolean =>
    !isNumeric(plainNumber(field)) && !/^[+-]?(\d|nan$|inf)/i.test(field);
  return fields.length > 2 && fields.every(isWord);
}

export function columnsOf(titles: readonly string[]): Columns {
  const keys = keysOf(titles);
  const count = Math.max(titles.length, 2);
  const named = keys.findIndex((key) => WEIGHT.test(key));
  const isData = (column: number): boolean => column !== named && !BOOKKEEPING.test(keys[column]);
  let open = [...keys.keys()].filter((column) => (count === 3 ? column !== named : isData(column)));
  if (namesBothEnds(titles)) {
    const ends = [FROM, TO].map((end) => keys.findIndex((key) => end.test(key)));
    open = [...ends, ...open.filter((column) => !ends.includes(column) && isData(column))];
    if (named >= 0) open = ends;
  }
  if (named >= 0) open.push(named);
  if (open.length < (named >= 0 ? 3 : 2) || open.length > 3) {
    fail('the columns are not clear: title them source, target and weight');
  }
  return { from: open[0], to: open[1], weight: open[2] ?? count, count };
}
