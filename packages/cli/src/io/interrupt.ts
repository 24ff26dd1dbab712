const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Under `npm start` or `timeout`, one Ctrl-C arrives twice: directly, and passed on. */
const ECHO_MILLISECONDS = 250;
/** Timers overflow at 2^31 ms, so a long wait is taken in pieces. */
const LONGEST_TIMER = 2 ** 30;

/** Aborted by the first Ctrl-C or SIGTERM. A later one ends the process at once. */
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
  for (const name of SIGNALS) process.on(name, interrupt);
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

/** Seconds since the process started. */
export function uptime(): number {
  return performance.now() / 1000;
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
