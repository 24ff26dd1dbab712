import { definePlugin, type Plugin, wait } from '@pincer/core';

/** A comment or a fence is no JSON, but is best refused as such. */
const OPENING = /^\s*(\{|\/[/*]|```)/;
/** The second form is that of a model whose keys were sorted, which puts `format` far down. */
const SIGNS =
  /"format"\s*:\s*"pincer-(model|answer)"|^\s*\{\s*"expressions"\s*:\s*\[\s*\{\s*"(constant|from|of)"/;

export const modelFormat: Plugin<'format'> = definePlugin({
  name: 'model',
  yieldsName: true,
  contract: 'format',
  summary: 'A model that was saved as JSON.',
  create: () => ({
    recognises: (start) => OPENING.test(start) && SIGNS.test(start),
    *read(file) {
      const { readModelFile } = yield* wait(import('./read-file.js'));
      return yield* readModelFile(file);
    },
  }),
});
