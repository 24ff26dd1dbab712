import type { OptionSchemas, OptionsOf } from '@pincer/core';

export const DEFAULT_SCOUT = 'weighting';
export const DEFAULT_SOLVER = 'branch-and-bound(alone=true)';

/** The options that `lagrangian` and `lagrangian-bound` have in common. */
export const DECOMPOSITION_OPTIONS = {
  parts: {
    type: 'integer',
    min: 1,
    max: 1_000_000,
    help: "How many even parts to make. By default it seeks the formula's own blocks, and ends at once if there are none.",
  },
  imbalance: {
    type: 'number',
    min: 0,
    default: 0.1,
    help: 'With `parts`: how far a part may exceed an even share of the clauses.',
  },
  sharing: {
    type: 'number',
    min: 0,
    max: 1,
    default: 0.1,
    help: 'Without `parts`: the greatest part of the variables that blocks may share.',
  },
  partVariables: {
    type: 'integer',
    min: 1,
    default: 250,
    help: 'Without `parts`: give up if a block has more variables than this.',
  },
  partitioner: {
    type: 'plugin',
    contract: 'partitioner',
    help: 'What splits the clauses. By default `hypergraph`, with no annealing unless `parts` is given.',
  },
  dual: {
    type: 'plugin',
    contract: 'dual-solver',
    default: 'bundle',
    help: 'What sets the prices.',
  },
  solver: {
    type: 'pipeline',
    default: DEFAULT_SOLVER,
    help: "What proves each part's bound.",
  },
  partWork: {
    type: 'number',
    min: 1,
    help: 'The most work for one proof of one part.',
  },
  scout: {
    type: 'pipeline',
    help: `The heuristic oracle, which finds solutions of the parts between proofs. By default \`${DEFAULT_SCOUT}\`, if installed.`,
  },
  scouting: {
    type: 'number',
    min: 0,
    default: 100,
    help: 'The work of `scout` for each literal of its part. With 0, every round is a proof.',
  },
  rounds: { type: 'integer', min: 1, default: 50, help: 'The most rounds of prices at a node.' },
} as const satisfies OptionSchemas;

export type DecompositionOptions = OptionsOf<typeof DECOMPOSITION_OPTIONS>;
