/** It bounds nothing, and counts so much work that even a tiny tree is worth splitting. */
export const plugins = [
  {
    name: 'costly',
    contract: 'bounder',
    summary: 'Counts much work at each node.',
    create: () => ({ open: (_, node) => ({ work: 1e7, bound: () => node.cost }) }),
  },
];
