const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Under `npm start` or `timeout`, one Ctrl-C arrives twice: directly, and passed on. */
const ECHO_MILLISECONDS = 250;
/** Timers overflow at 2^31 ms, so a long wait is taken in pieces. */
const LONGEST_TIMER = 2 ** 30;
/** Set by `npm start`, which builds first in the same process. A child must not inherit it. */
const BUILD_MILLISECONDS: number =
  Reflect.get(globalThis, Symbol.for('pincer.buildMilliseconds')) ?? 0;

/**
 * Aborted by the first Ctrl-C, SIGTERM or SIGHUP. A later Ctrl-C or SIGTERM ends the process at
 * once. SIGHUP never does, since both the shell and the system send one when a terminal closes.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const restoreDefaults = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  function interrupt(): void {
    if (controller.signal.aborted) return;
    controller.abort();
    setTimeout(restoreDefaults, ECHO_MILLISECONDS).unref();
  }
  for (const name of [...SIGNALS, 'SIGHUP']) process.on(name, interrupt);
  return controller.signal;
}

/** Aborted when any of the signals is. `AbortSignal.any` is missing from early Node 20. */
export function anyOf(...signals: AbortSignal[]): AbortSignal {
  const controller = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) controller.abort();
    signal.addEventListener('abort', () => controller.abort(), { once: true });
  }
  return controller.signal;
}

/** Seconds since the process started, less any that went on building the command. */
export function uptime(): number {
  return (performance.now() - BUILD_MILLISECONDS) / 1000;
}

/** Calls `action` at the given uptime, without keeping the process alive. Returns a cancel. */
export function atUptime(seconds: number, action: () => void): () => void {
  let timer: NodeJS.Timeout;
  const wait = (): void => {
    const delay = Math.max(0, 1000 * (seconds - uptime()));
    timer = setTimeout(delay > LONGEST_TIMER ? wait : action, Math.min(delay, LONGEST_TIMER));
    timer.unref();
  };
  wait();
  return () => clearTimeout(timer);
}
