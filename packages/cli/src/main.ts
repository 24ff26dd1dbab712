import { isPincerError, messageOf } from '@pincer/core';
import { CommanderError } from 'commander';
import { EXIT } from './exit-status.js';
import { outputFlushed, tell, watchStandardStreams } from './io/terminal.js';
import { createProgram } from './program.js';

const LINGER_MILLISECONDS = 200;

function reportFailure(error: unknown): number {
  // Commander has already printed its message, the help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.answered : EXIT.badInput;
  if (!isPincerError(error)) {
    tell(`internal error: ${(error instanceof Error && error.stack) || messageOf(error)}`);
    return EXIT.fault;
  }
  tell(`error: ${error.message}`);
  return error.code === 'unsound' || error.code === 'executor' ? EXIT.fault : EXIT.badInput;
}

/** Runs the command as this process's job: it uses the standard streams and sets the exit status. */
export async function main(args: readonly string[], version: string): Promise<void> {
  watchStandardStreams();
  const finish = (status: number): void => {
    process.exitCode ??= status;
  };
  try {
    await createProgram(version, finish).parseAsync(args, { from: 'user' });
  } catch (error) {
    finish(reportFailure(error));
  }
  // The process ends by itself, unless a plugin left a timer or a socket open.
  // `process.exit()` cuts off what a pipe has not yet taken, so that is waited for first.
  await outputFlushed();
  setTimeout(() => process.exit(), LINGER_MILLISECONDS).unref();
}
