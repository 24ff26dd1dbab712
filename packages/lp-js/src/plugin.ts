import { definePlugin, wait } from '@pincer/core';
import { estimateWork } from './work.js';

export const lpJs = definePlugin({
  name: 'lp-js',
  contract: 'lp-engine',
  summary: 'Solves small linear programs with javascript-lp-solver, with no WebAssembly.',
  create: () => ({
    estimateWork,
    *open(program) {
      const { JsModel } = yield* wait(import('./engine.js'));
      const { loadLibrary } = yield* wait(import('./library.js'));
      return new JsModel(yield* wait(loadLibrary()), program);
    },
  }),
});
