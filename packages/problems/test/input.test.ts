import { gzipSync } from 'node:zlib';
import { isPincerError } from '@pincer/core';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { FORMATS, generate, readProblem, writeProblem } from '../src/index.js';
import { inPieces, inputError, readTable } from './support.js';

const SAMPLES = {
  wcnf: 'c naïve ✓\nh 1 -2 0\n5 -1 0\n0.5 2 3 0\n',
  'old wcnf': 'p wcnf 2 2 9\n9 1 -2 0\n5 -1 0\n',
  cnf: 'p cnf 2 2\n1 -2 0\n2 0\n%\n0\n',
  gset: '3 2\n1 2 4\n2 3 -1.5\n',
  dimacs: 'c naïve ✓\np edge 3 2\ne 1 2\ne 2 3\n',
  matrix: '%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 4\n3 2 5\n',
  csv: 'source,target,weight\na,b,2\nb,d,3\n',
  qbsolv: 'p qubo 0 2 1 1\n0 0 3\n0 1 -5\n',
  tsplib: 'NAME : t\nTYPE : HCP\nDIMENSION : 3\nEDGE_DATA_SECTION\n1 2\n2 3\n3 1\n-1\nEOF\n',
};

const wide = (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'utf16le');

const SAVED = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => wide(`\uFEFF${text}`),
  'big-endian UTF-16': (text) => wide(`\uFEFF${text}`).swap16(),
  'UTF-16 with no mark': wide,
  tabs: (text) => text.replaceAll(' ', '\t'),
  'extra spaces': (text) => text.replaceAll(' ', '   ').replaceAll('\n', ' \n  '),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'no final newline': (text) => text.trimEnd(),
  'upper case': (text) => text.toUpperCase(),
  gzip: (text) => gzipSync(wide(`\uFEFF${text}`)),
  'single bytes': (text) => inPieces(wide(`\uFEFF${text}`), 1),
  'a web stream': (text) => new Blob([text]).stream(),
};

test.each(Object.keys(SAVED))('every layout reads the same with %s', async (way) => {
  for (const [layout, text] of Object.entries(SAMPLES)) {
    expect(await readTable(SAVED[way](text)), layout).toBe(await readTable(text));
  }
});

test.each([
  ['ksat', { clauses: 4000, hard: 100, maxWeight: 1000 }, 'wcnf-old', 'x 0'],
  ['graph', { vertices: 1000, minWeight: -99, maxWeight: 99 }, 'maxcut', '1 2 x'],
])(
  'a long %s file reads the same wherever its chunks end',
  async (family, options, format, bad) => {
    const { problem } = generate(family, options);
    const lines = `c ${'long'.repeat(20_000)}\n${[...writeProblem(problem, format)].join('')}`;
    const text = lines.replaceAll('\n', '\r\n');
    const { literals, weights } = (await readProblem(inPieces(Buffer.from(text), 61))).formula;
    expect([literals.length, weights.join()]).toEqual([
      problem.formula.literals.length,
      problem.formula.weights.join(),
    ]);
    await expect(readProblem(inPieces(Buffer.from(text + bad), 61))).rejects.toMatchObject(
      inputError(new RegExp(`^input:${lines.split('\n').length}: the weight "x"`)),
    );
  },
);

/** Each holds `h 1 -2 0`, `5 -1 0` and forty lines of comment. */
const ARCHIVES = {
  gzip: gzipSync(`h 1 -2 0\n5 -1 0\n${'c padding padding padding padding\n'.repeat(40)}`),
  xz: Buffer.from(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AVfACddADQIAiIRLzHNoU2+Q0wnQ/AeLg/G7nxjDJES/At31GoFSXhxN4RgAAAAyWE6BqPpEHEAAUPgCgAAAKSL8A2xxGf7AgAAAAAEWVo=',
    'base64',
  ),
  bzip2: Buffer.from(
    'QlpoOTFBWSZTWSaUlggAAb/ZgAAQQAJyACzhQAAgAFCmAAAqUmh6mI0uyIrura5EkyI8jDGwRYRoEegjYIvwCNgigR+LuSKcKEgTSksEAA==',
    'base64',
  ),
  zstd: Buffer.from('KLUv/QRYHQEAyGggMSAtMiAwCjUgLTEgMApjIHBhZGRpbmcCACwV9YMGljHPn37D', 'base64'),
};

test.each(Object.keys(ARCHIVES))('reads %s, in pieces or joined to another', async (codec) => {
  const archive = ARCHIVES[codec];
  expect(await readTable(inPieces(archive, 3))).toBe('0 5 null 5');
  expect(await readTable(Buffer.concat([archive, archive]))).toBe('0 10 null 10');
});

test.each(Object.keys(ARCHIVES))('%s that is cut off anywhere is an error', async (codec) => {
  const archive = ARCHIVES[codec];
  const joined = Buffer.concat([archive, archive]);
  for (let length = 6; length < joined.length; length++) {
    if (length === archive.length) continue;
    await expect(readProblem(joined.subarray(0, length)), `${length}`).rejects.toMatchObject(
      inputError(/cut off or damaged/),
    );
  }
});

test.each(Object.keys(ARCHIVES))('%s with a changed byte is never misread', async (codec) => {
  for (let at = 10; at < ARCHIVES[codec].length; at++) {
    const damaged = Uint8Array.from(ARCHIVES[codec]);
    damaged[at] ^= 1 << (at % 8);
    const outcome = await readTable(damaged).catch((error) => isPincerError(error, 'input'));
    expect([true, '0 5 null 5']).toContain(outcome);
  }
});

test('a gzip member after padding is read', async () => {
  const padding = Buffer.alloc(513);
  const joined = Buffer.concat([ARCHIVES.gzip, padding, ARCHIVES.gzip, padding]);
  expect(await readTable(joined)).toBe('0 10 null 10');
});

test.each([
  [
    '/Td6WFoAAATm1rRGAgAhAR4AAACbB1FmAQAGNSAtMSAwCgAAk+nm3tx32GYAAR8HFi64cx+2830BAAAAAARZWg==',
    /xz dictionary passes the limit/,
  ],
  [
    '/Td6WFoAAArh+wyhAgAhARYAAAB0L+WjAQAGNSAtMSAwCgAAn5fte8RzUxSqjjG7S6tRd85CSEenB0SK99BpmGATYEcAATcHvIDlLhibS5oBAAAAAApZWg==',
    /xz check or filter is not read/,
  ],
])('a sound xz file that the decoder cannot take is not called damaged', async (data, message) => {
  await expect(readProblem(Buffer.from(data, 'base64'))).rejects.toMatchObject(inputError(message));
});

test('an archive is not called damaged when memory is short', async () => {
  const { Int32Array: Plain } = globalThis;
  const construct = (_, [length]) => {
    if (length >= 100_000) throw new RangeError('Array buffer allocation failed');
    return new Plain(length);
  };
  vi.stubGlobal('Int32Array', new Proxy(Plain, { construct }));
  const outcome = await readProblem(ARCHIVES.bzip2).catch((error) => error);
  vi.unstubAllGlobals();
  expect(outcome).toMatchObject(inputError(/memory ran out/));
});

test('a zstd frame with a wide window is read only as far as the decoder reaches', async () => {
  // A window of 36 MiB, and blocks that each repeat a space 2^17 times.
  const frame = (blocks) =>
    Buffer.from(`28b52ffd0079${'02001020'.repeat(blocks - 1)}03001020`, 'hex');
  expect(await readTable(frame(2), { format: 'wcnf' })).toBe('0');
  await expect(readProblem(frame(257))).rejects.toMatchObject(inputError(/limit of 33554432/));
});

test('a graph is still told by its content after megabytes of blank lines', async () => {
  const archive = gzipSync(`${'\n'.repeat(2 ** 24)}${SAMPLES.gset}1 2 x\n`);
  await expect(readProblem(archive)).rejects.toMatchObject(
    inputError(new RegExp(`^input:${2 ** 24 + 4}: the weight "x"`)),
  );
});

test('names come back whole in each encoding', async () => {
  const text = 'Škoda;€uro;2,5\nŠkoda;Zoë;1\n';
  const windows = Buffer.from(text.replaceAll('Š', '\x8a').replace('€', '\x80'), 'latin1');
  for (const bytes of [Buffer.from(text), wide(`\uFEFF${text}`), windows]) {
    expect((await readProblem(inPieces(bytes, 1))).names).toEqual(['Škoda', '€uro', 'Zoë']);
  }
});

test.each(['', '\uFEFF'])('a stray byte in a late comment splits no vertex', async (mark) => {
  const start = Buffer.from(`${mark}é,a\na,b\n${'# a note\n'.repeat(20_000)}# caf`);
  const bytes = Buffer.concat([start, Buffer.of(0xe9), Buffer.from('\né,b\n')]);
  expect(await readTable(bytes)).toBe('0 2 2 2 2 2 2 0');
});

test('a zstd frame cannot ask for a huge window', async () => {
  const greedy = Uint8Array.from(ARCHIVES.zstd);
  greedy[5] = 21 << 3;
  await expect(readProblem(greedy)).rejects.toMatchObject(inputError(/window passes the limit/));
});

test.each([
  ['not text', Uint8Array.of(1, 2, 3, 4, 0, 0)],
  ['a zip archive', Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0)],
  ['a tar archive', gzipSync(`${'a.wcnf'.padEnd(257, '\0')}ustar\0`)],
  ['a PDF', '%PDF-1.7\n%âã\n1 0 obj\n'],
  ['GML', 'Creator "igraph"\nVersion 1\ngraph\n[\n  node [\n id 0 ]\n]\n'],
  ['MPS', '* a note\nNAME  test\nROWS\n N  cost\nCOLUMNS\n'],
  ['an LP model', 'Minimize\n obj: x\nSubject To\n c1: x >= 1\nEnd\n'],
  ['JSON', '{\n "nodes": [] }'],
  ['JSON', '[[1, 2], [2, 3]]'],
  ['DOT', 'graph G {\n a -- b\n}\n'],
  ['Pajek', '*Vertices 2\n1 "a"\n'],
])('a file that is %s is named, with what is accepted', async (name, file) => {
  await expect(readProblem(file)).rejects.toMatchObject(
    inputError(new RegExp(`this is ${name}.*Pincer reads WCNF`)),
  );
});

test('an abort ends the reading of an endless source, and closes it', async () => {
  let close;
  const closed = new Promise((resolve) => {
    close = resolve;
  });
  async function* endless() {
    try {
      for (;;) yield Buffer.from('0 1 2 0\n'.repeat(1000));
    } finally {
      close();
    }
  }
  // Only a reader that hands back the event loop lets this timer fire.
  const signal = AbortSignal.timeout(1);
  await expect(readProblem(endless(), { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
  await closed;
});

test('an abort ends the wait for a stalled source', async () => {
  const controller = new AbortController();
  const reading = readProblem(new ReadableStream(), { signal: controller.signal });
  controller.abort('enough');
  await expect(reading).rejects.toBe('enough');
});

test('a wrong option is a usage error', async () => {
  await expect(readProblem('', { format: 'xml' })).rejects.toMatchObject({ code: 'usage' });
  await expect(readProblem('1 1 0', { encoding: 'compact' })).rejects.toMatchObject({
    code: 'usage',
  });
  await expect(readProblem(undefined)).rejects.toMatchObject({ code: 'usage' });
});

test('mangled files give a problem, or an error with its place', async () => {
  const scrap = fc.constantFrom(
    ...'\n\r\t ,;"{}%#-+.019chpe\0é',
    '',
    '1e400',
    '9999999999',
    ' 0\n',
    '-1',
  );
  const edits = fc.array(fc.tuple(fc.nat(90), fc.nat(4), scrap), { maxLength: 4 });
  const format = fc.option(fc.constantFrom(...FORMATS), { nil: undefined, freq: 2 });
  const sample = fc.constantFrom(...Object.values(SAMPLES));
  await fc.assert(
    fc.asyncProperty(sample, edits, format, async (clean, list, format) => {
      const text = list.reduce((text, [place, cut, insert]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + insert + text.slice(at + cut);
      }, clean);
      await readProblem(text, { format }).then(
        ({ formula, size }) => expect(formula.variableCount).toBeGreaterThanOrEqual(size),
        (error) => expect(error).toMatchObject(inputError(/^input:\d+: \S/)),
      );
    }),
    { seed: 3, numRuns: 4000 },
  );
});
