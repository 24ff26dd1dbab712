import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  checkPipeline,
  createServices,
  definePlugin,
  formatPipeline,
  isPincerError,
  parallel,
  parsePipeline,
  readPipeline,
  repeat,
  sequence,
  stage,
} from '../src/index.js';
import { guess, halves, plugins } from './plugins.js';

test('text, builder and file give the same data, with & binding loosest', () => {
  const built = parallel(
    sequence(stage(halves, { chance: 0.25 }), stage('nearest')),
    repeat(stage('a', { inner: 'b(c=1, d=2)+e', flag: true }), { times: 3 }),
  );
  const text = 'halves(chance=.25)|nearest & repeat(a(inner=b(c=1, d=2)+e, flag=true), times=3)';
  expect(parsePipeline(text)).toEqual(built);
  expect(parsePipeline(formatPipeline(built))).toEqual(built);
  expect(readPipeline(JSON.parse(JSON.stringify({ version: 1, pipeline: built })))).toEqual(built);
});

test.each([
  ['gues', /Did you mean "guess"/],
  ['halves(chanse=1)', /Did you mean "chance"/],
  ['halves(chance=2)', /a number from 0 to 1, not 2/],
  ['guess(constructor=1)', /no option "constructor"/],
  ['halves | guess', /guess cannot take the probabilities.*nearest/],
  ['guess | nearest', /put one of these before it: halves/],
  ['repeat(guess | halves, times=2)', /guess cannot take/],
  ['repeat(guess, times=0)', /times must be/],
  ['guess |', /column 8: expected a plugin name/],
  [`${'('.repeat(5000)}guess`, /nesting/],
  [{ sequence: [] }, /\$\.sequence/],
  [{ version: 2, pipeline: 'guess' }, /later Pincer/],
])('a wrong pipeline is explained (%#)', (source, message) => {
  expect(() => checkPipeline(source, plugins)).toThrow(message);
});

test('any text or JSON gives a pipeline that reads back, or a typed error', () => {
  const token = fc.constantFrom(...'a b repeat ( ) ( ) | & , = + 1 times seconds -2e3'.split(' '));
  const text = fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join(' '));
  const key = fc.constantFrom('plugin', 'options', 'sequence', 'parallel', 'repeat', 'pipeline');
  const source = fc.oneof(text, fc.string(), fc.anything({ key, values: [fc.constant('a')] }));
  const property = fc.property(source, (given) => {
    try {
      const pipeline = readPipeline(given);
      if (typeof given === 'string')
        expect(parsePipeline(formatPipeline(pipeline))).toEqual(pipeline);
    } catch (error) {
      expect(isPincerError(error, 'usage'), String(error)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test('plugins that clash, lack a part or need each other are refused', () => {
  expect(() => createServices([guess, { ...guess }])).toThrow(/Two plugins/);
  expect(() => createServices([{ ...guess, contract: 'x' }])).toThrow(/contract must be/);
  expect(() => checkPipeline('guess', [{ ...guess, needs: ['lp-engine'] }])).toThrow(/lp-highs/);
  const circular = definePlugin({
    ...guess,
    create: (_, services) => services.resolve('search', 'guess'),
  });
  expect(() => createServices([circular]).resolve('search', 'guess')).toThrow(/guess → guess/);
});
