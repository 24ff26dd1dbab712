import type { InputFile, Task } from '@pincer/core';
import type { Lookahead } from './bytes.js';
import { extensionOf } from './detect.js';
import type { Position } from './place.js';
import { eachLine, readText } from './text.js';

/** What a format's reader is handed. */
export function openFile(bytes: Lookahead, position: Position, isFormatGiven: boolean): InputFile {
  return Object.assign(position, {
    extension: extensionOf(position.name),
    isFormatGiven,
    bytes,
    text: (): Task<string> => readText(bytes),
    *eachLine(visit: (line: string) => void): Task {
      yield* eachLine(yield* readText(bytes), position, visit);
    },
  });
}
