import { expect, test } from 'vitest';
import { cumulative, element, Model, not, sum, xor } from '../dist/index.js';
import { CONSTRUCTS, randomConstruct } from './random-construct.js';
import { randomModel } from './random-model.js';

const copyOf = (model) => Model.fromJSON(JSON.stringify(model));
const failure = (code, message) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

test('random models and their answers come back from JSON as they were', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const { model } = randomModel(seed);
    const copy = copyOf(model);
    const [answer, again] = [await model.solve(), await copy.solve()];
    expect([again.levels, again.conflict], `seed ${seed}`).toEqual([
      answer.levels,
      answer.conflict,
    ]);
    expect(copy.answerFromJSON(JSON.stringify(answer)).toJSON()).toEqual(answer.toJSON());
  }
});

test.each(Object.keys(CONSTRUCTS))('%s means the same after a trip through JSON', async (kind) => {
  for (let seed = 0; seed < 8; seed++) {
    const { model, rule, cost, everyValue } = randomConstruct(kind, seed);
    const copy = copyOf(model.prefer(rule.built, { weight: 100 }).minimize(cost.built));
    for (const values of everyValue.filter((_, i) => i % Math.ceil(everyValue.length / 30) === 0)) {
      const { objective } = await copy.solve({ start: values, workLimit: 0 });
      expect(objective, `seed ${seed}`).toBe(cost.at(values) + (rule.at(values) ? 0 : 100));
    }
  }
});

test('bounds that only a function knows, and numbers beyond a double, survive', async () => {
  const model = new Model();
  const [index, wide] = [model.choice('index', [1, 2]), model.integer('wide', -5, 2 ** 52)];
  const duration = element(index.toQuantity().plus(0), [0, 3, 4]).minus(3);
  model.require(cumulative(1, [{ start: 0, duration, demand: 2 }]));
  model.require(wide.times(10n ** 30n + 1n).atMost(7n * 10n ** 30n + 6n)).maximize(wide);
  expect((await copyOf(model).solve()).values).toEqual({ index: 1, wide: 6 });
});

const VERSION_1 = `{"format":"pincer-model","version":1,
"variables":[{"name":"a","type":"bool"},{"name":"c","type":"choice","options":[0,1]},
  {"name":"n","type":"integer","least":1,"greatest":9},{"name":"who","type":"choice","options":[{"id":1},"Bo"]}],
"expressions":[{"op":"is","of":["who"],"option":0},{"op":"not","of":["a"]},{"op":"and","of":[]},
  {"op":"or","of":[0,1]},{"op":"xor","of":["a",1]},{"op":"sum","of":[],"constant":2},
  {"op":"times","of":["a","n"]},{"op":"max","of":[5,6]},{"op":"min","of":[7,"n"]},
  {"op":"sum","of":["n"],"weights":["-0.5"],"constant":1},{"op":"abs","of":[9]},{"op":"element","of":["c",10,8]},
  {"op":"atMostZero","of":["n"],"constant":-7},{"op":"equalsZero","of":["c","a"],"weights":[1,-1]},
  {"op":"allDifferent","of":["n",5]},{"op":"noOverlap","of":["c",5,2,"n",5,"a"]},
  {"op":"cumulative","of":[5,"c",5,2,"c","n",5,"a",5]},{"op":"circuit","of":["a",0],"from":[0,1],"to":[1,0]},
  {"op":"and","of":[3,4,12,13,14,15,16,17]}],
"requirements":[{"require":18,"label":"all"}],
"goals":[{"maximize":11,"priority":1},{"minimize":"n"},{"prefer":1,"weight":2.5,"label":"not a"}]}`;

test('a file of version 1, with every operation, still opens', async () => {
  const answer = await Model.fromJSON(VERSION_1).solve();
  expect(answer.values).toEqual({ a: true, c: 1, n: 7, who: { id: 1 } });
  expect([answer.levels.map(({ objective }) => objective), answer.broken]).toEqual([
    [7, 9.5],
    ['not a'],
  ]);
});

test('a deep model is saved flat, and a shared part once', () => {
  const model = new Model();
  const variables = model.bools('x', 30_000);
  let doubled = sum(variables.slice(0, 5));
  for (let i = 0; i < 60; i++) doubled = sum([doubled, doubled, 1, 1, 1, 1]);
  model.require(xor(variables)).minimize(doubled);
  expect(copyOf(model).toJSON().expressions.length).toBeLessThan(31_000);
});

test('labels and names stay text, and new numbers avoid the loaded ones', async () => {
  const model = new Model();
  const [a, b] = [model.bool('__proto__'), model.bool('0')];
  const label = '<b>"\n\u2028$&';
  model.require(xor(a, b)).require(xor(a, a), { label }).require(xor(b, a)).remove('requirement 1');
  const copy = copyOf(model);
  expect((await copy.solve()).conflict.labels).toEqual([label]);
  const answer = await copy
    .remove(label)
    .require(xor(copy.variable('0'), false))
    .solve();
  expect(JSON.stringify(answer.values)).toBe('{"0":true,"__proto__":false}');
  expect(copy.toJSON().requirements.map((rule) => rule.label)).toEqual([
    'requirement 3',
    'requirement 4',
  ]);
});

test('broken JSON is refused with its place', () => {
  const deep = `${'['.repeat(200_000)}${']'.repeat(200_000)}`;
  const chain = Array.from(
    { length: 9 },
    (_, i) => `{"op":"sum","of":[${i || '"n"'}],"weights":[1e-300]}`,
  );
  const edits = [
    [/$/, '}', /not valid JSON at line 13/],
    ['"least":1', '"least":NaN', /not valid JSON at line 3/],
    ['"Bo"', '"Bo",', /not valid JSON at line 3/],
    [/\]}$/, '', /not valid JSON/],
    [/^.*$/s, deep, /The JSON must be a record, not a list of 1/],
    ['pincer-model', 'other', /format must be "pincer-model", not "other"/],
    ['"version":1', '"version":2', /version 2 .* needs a later Pincer/],
    ['"goals"', '"gaols"', /no field "gaols"/],
    ['"Bo"', deep, /variables\[3\]: In "who", an option nests more than 16 deep/],
    ['"name":"n"', '"name":"a"', /variables\[2\]: .* already has a variable named "a"/],
    ['"least":1', '"least":"1"', /variables\[2\]: least must be a whole number/],
    ['"of":[0,1]', `"of":[0,${deep}]`, /expressions\[3\]: An item of "of" must be/],
    ['"of":[0,1]', '"of":[0,3]', /expressions\[3\]: .* earlier expression's index, not 3/],
    ['"of":[0,1]', '"of":[0,"n"]', /expressions\[3\]: Expected a condition/],
    ['"op":"not"', '"op":"constructor"', /expressions\[1\]: op must be one of is, not,/],
    ['"option":0', '"option":2', /expressions\[0\]: option must be from 0 to 1, not 2/],
    ['"weights":[1,-1]', '"weights":[1]', /expressions\[13\]: weights must be as long as "of"/],
    ['"-0.5"', '"1e999999999"', /expressions\[9\]: A weight must be a number/],
    ['"of":["c",10,8]', '"of":["n",10,8]', /expressions\[11\]: The index of element/],
    ['"of":[5,6]', '"of":[5,"who"]', /expressions\[7\]: who is no amount/],
    [
      /"expressions":\[/,
      `"expressions":[{"op":"sum","of":["n"]},${chain.map((one, i) => one.replace(/"of":\[[^\]]*\]/, `"of":[${i}]`))},`,
      /expressions\[4\]: .* more than 1000 digits/,
    ],
    ['"require":18', '"require":"z"', /requirements\[0\]: There is no variable named "z"/],
    ['"label":"all"', '"label":7', /requirements\[0\]: label must be text, not 7/],
    ['"weight":2.5', '"weight":-1', /goals\[2\]: weight must be 0 or more/],
    ['"minimize"', '"minimise"', /goals\[1\]: It needs one of the fields/],
  ];
  for (const [from, to, message] of edits) {
    expect(() => Model.fromJSON(VERSION_1.replace(from, to))).toThrow(failure('input', message));
  }
});

test('an option that JSON cannot hold is refused when saving', () => {
  const cycle = {};
  cycle.self = cycle;
  for (const option of [1n, Number.NaN, undefined, new Date(0), { run() {} }, cycle]) {
    const model = new Model();
    model.choice('c', [option]);
    expect(() => model.toJSON()).toThrow(failure('usage', /The choice "c" cannot be saved/));
  }
});

test('a saved answer or its values is a start, and what no longer fits is left out', async () => {
  const warnings = [];
  const model = new Model({ onWarning: (message) => warnings.push(message) });
  const who = model.choice('who', [
    { id: 1, team: 'a' },
    { id: 2, team: 'b' },
  ]);
  const [n, flag] = [model.integer('n', 3, 90), model.bool('flag')];
  model.minimize(n);
  const values = { who: { team: 'b', id: 2 }, n: 42, flag: true };
  const first = await model.solve({ start: values, workLimit: 0 });
  expect(first.value({ who, n, flag })).toEqual(values);
  const saved = JSON.parse(JSON.stringify(first));
  expect((await copyOf(model).solve({ start: saved, workLimit: 0 })).values).toEqual(values);
  expect((await model.solve({ start: { n: 50, flag: 'yes' }, workLimit: 0 })).objective).toBe(50);
  expect(warnings).toEqual(['Part of the start is left out: "flag" cannot be "yes".']);

  const forged = { ...saved, levels: [{ ...saved.levels[0], objective: 3 }] };
  expect(() => model.answerFromJSON(forged)).toThrow(
    failure('input', /levels\[0\]: objective must be 42/),
  );
  model.require(not(flag));
  expect(() => model.answerFromJSON(saved)).toThrow(failure('input', /it breaks "not flag"/));
});
