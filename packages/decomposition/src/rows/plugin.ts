import { CONSTRAINT_KINDS, definePlugin, type Plugin, wait } from '@pincer/core';
import { DECOMPOSITION_OPTIONS } from '../lagrangian/options.js';

export const lagrangianRows: Plugin<'relaxation'> = definePlugin({
  name: 'lagrangian-rows',
  yieldsName: true,
  contract: 'relaxation',
  summary: 'Prices the rows that link choices, proves that bound, and averages the cheapest picks.',
  gives: 'probabilities',
  understands: CONSTRAINT_KINDS,
  options: { dual: DECOMPOSITION_OPTIONS.dual },
  create: (options, services) => ({
    *relax(context) {
      const { priceRows } = yield* wait(import('./price-rows.js'));
      const dual = services.resolve('dual-solver', options.dual);
      return { kind: 'probabilities', probabilities: yield* priceRows(context, dual) };
    },
  }),
});
