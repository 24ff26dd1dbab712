import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileError } from '../io/file-error.js';
import { atUptime, uptime } from '../io/interrupt.js';

/** The time between SIGTERM and SIGKILL, in which a solver may print its best solution. */
const GRACE_SECONDS = 1;
const KEPT_ERROR_CHARACTERS = 2000;

export interface ChildOptions {
  /** Seconds until SIGTERM. */
  readonly limit: number;
  readonly signal: AbortSignal;
  onLine(line: string, seconds: number): void;
}

export interface Ending {
  readonly seconds: number;
  readonly wasStopped: boolean;
  readonly exitStatus: number | null;
  /** How it exited and the last thing that it said, to explain a missing answer. */
  readonly description: string;
}

/** Runs a program with no shell. It and all that it started have ended when this resolves. */
export function runChild(
  [program, ...args]: readonly string[],
  options: ChildOptions,
): Promise<Ending> {
  const startedAt = uptime();
  const hasGroups = process.platform !== 'win32';
  // Its own process group lets us end a wrapper script together with the solver inside it.
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: hasGroups });
  const send = (signal: NodeJS.Signals): void => {
    try {
      if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, signal);
    } catch {
      // It has already ended.
    }
  };
  const kill = (): void => send('SIGKILL');
  let wasStopped = false;
  const cancels = [
    atUptime(startedAt + options.limit, () => {
      wasStopped = true;
      send('SIGTERM');
    }),
    atUptime(startedAt + options.limit + GRACE_SECONDS, kill),
    () => options.signal.removeEventListener('abort', kill),
  ];
  options.signal.addEventListener('abort', kill);
  if (options.signal.aborted) kill();

  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS);
  });
  createInterface({ input: child.stdout }).on('line', (line) =>
    options.onLine(line, uptime() - startedAt),
  );
  return new Promise<Ending>((resolve, reject) => {
    child.on('error', (error) => reject(fileError('run', program, error)));
    child.on('close', (status, signal) => {
      const lastWords = errors.trim().split('\n').at(-1);
      const exit = `It ended with ${signal ?? `status ${status}`}`;
      const description = lastWords ? `${exit}: ${lastWords}` : `${exit}.`;
      resolve({ seconds: uptime() - startedAt, wasStopped, exitStatus: status, description });
    });
  }).finally(() => {
    kill();
    for (const cancel of cancels) cancel();
  });
}
