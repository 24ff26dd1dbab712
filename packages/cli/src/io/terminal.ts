import { EXIT } from '../exit-status.js';

const outputClosing = new AbortController();

/** Aborted once standard output takes no more, as when `head` has seen enough. */
export const outputClosed: AbortSignal = outputClosing.signal;

export function watchStandardStreams(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (outputClosed.aborted) return;
    outputClosing.abort();
    if (error.code === 'EPIPE') return;
    tell(`error: Cannot write to standard output: ${error.message}.`);
    process.exitCode = EXIT.fault;
  });
  // With standard error gone there is nobody to tell, and the answer still matters.
  process.stderr.on('error', () => {});
}

export async function outputFlushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
}

/** Writes a line of the result. */
export function print(line: string): void {
  if (!outputClosed.aborted) process.stdout.write(`${line}\n`);
}

/** Writes a line of progress, a warning or an error. */
export function tell(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** Keeps control characters in a file's name or content from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Rows as lines, with every column but the last padded to one width. */
export function alignColumns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  }
  const pad = (cell: string, i: number, row: readonly string[]): string =>
    i === row.length - 1 ? cell : cell.padEnd(widths[i]);
  return printable(rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n'));
}
