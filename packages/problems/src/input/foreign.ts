import { fail } from './place.js';

const ACCEPTED =
  'Pincer reads WCNF, CNF, OPB, WBO, edge lists, adjacency lists, matrices, Gset, DIMACS, ' +
  'GraphML, Matrix Market, qbsolv and TSPLIB, as text or in gzip, xz, bzip2 or zstd';

/** Files that users bring and we do not read, each told by how it starts. */
const FOREIGN: readonly (readonly [name: string, start: RegExp])[] = [
  ['a PDF document', /^%PDF-\d/],
  ['a tar archive', /^[^\n]{200,257}ustar[\0 ]/],
  ['a zip archive, or a spreadsheet to save as CSV', /^PK\cC\cD/],
  ['a 7z archive', /^7z¼¯/],
  ['a NumPy array to save with savetxt', /^.NUMPY/],
  ['not text', /\0/],
  ['GML', /^\s*((Creator|Version) .*\s+){0,2}graph\s*\[/i],
  ['MPS', /^NAME\b.*\s+(OBJSENSE\s+\w+\s+)?ROWS\s*$/m],
  ['an LP model', /^(Subject To|Such That)\s*$/im],
  ['JSON', /^\s*(\{\s*["}]|\[\s*[[{])/],
  ['DOT', /^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{\s*[^'}\s]/],
  ['Pajek', /^\*Vertices\s+\d/im],
  ['GEXF', /<gexf\b/],
  ['an HTML page', /^\s*<(!doctype html|html)\b/i],
];

export function refuseForeign(start: string): void {
  const [name] = FOREIGN.find(([, pattern]) => pattern.test(start)) ?? [];
  if (name) fail(`this is ${name}. ${ACCEPTED}`);
}
