import type { Problem } from '../formula/problem.js';
import type { Task } from '../tasks/task.js';

/** A file to read, already unpacked. Take its content once, in one of the three ways. */
export interface InputFile {
  readonly name: string;
  /** In lower case, with no dot, and not that of an archive. */
  readonly extension: string;
  /** The user named the format, so it is no guess. */
  readonly isFormatGiven: boolean;
  /** The line that messages name, from 1. `eachLine` moves it, and so may the reader. */
  line: number;
  /** Visits each line that is not blank. */
  eachLine(visit: (line: string) => void): Task;
  text(): Task<string>;
  /** For a binary file, or one too large for a string. */
  readonly bytes: AsyncIterable<Uint8Array>;
  /** Reports an oddity that does not stop the reading. */
  warn(cause: string, line?: number): void;
  /** Throws the error `name:line: cause`. */
  fail(cause: string, line?: number): never;
}

/** A kind of file. Its plugin's name is what `--format` takes. */
export interface FileFormat {
  /** Files with these extensions, in lower case and with no dot, are of this format. */
  readonly extensions?: readonly string[];
  /** Whether a file whose first 16 kB are this text is surely of this format. */
  recognises?(start: string): boolean;
  read(file: InputFile): Task<Problem>;
}
