/** The kinds of problem that a file can hold. Each kind of graph comes in several layouts. */
export const FORMATS = [
  'wcnf',
  'cnf',
  'sat',
  'maxcut',
  'dicut',
  'qubo',
  'ising',
  'hamiltonian',
  'opb',
  'wbo',
] as const;

export type Format = (typeof FORMATS)[number];
export type GraphFormat = Exclude<Format, 'wcnf' | 'cnf' | 'sat' | 'opb' | 'wbo'>;

/** Ways to write a Hamiltonian cycle as clauses. `compact` is `compact-2`. */
export const ENCODINGS = [
  'successor',
  'edge-position',
  'compact',
  'compact-1',
  'compact-2',
  'compact-3',
] as const;

export type Encoding = (typeof ENCODINGS)[number];

/** How often an entry off the diagonal counts: `twice` stands for its mirror image too. */
export const COUPLERS = ['once', 'twice'] as const;

export type Couplers = (typeof COUPLERS)[number];
