export const CALLS_OPTION = {
  type: 'integer',
  min: 1,
  default: 10_000,
  help: 'The most calls to the oracle.',
} as const;

export const TOLERANCE_OPTION = {
  type: 'number',
  min: 0,
  default: 1e-7,
  help: 'Stop when the gain still in sight is below this part of 1 + |value|.',
} as const;
