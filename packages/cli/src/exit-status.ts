export const EXIT = {
  answered: 0,
  /** An internal fault, or an answer that failed its check. */
  fault: 1,
  badInput: 2,
  /** What a shell reports for a command that Ctrl-C ended. */
  interrupted: 130,
} as const;
