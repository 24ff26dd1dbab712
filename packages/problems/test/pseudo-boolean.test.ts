import { costOf, createRandom, formatDecimal, objectiveAt } from '@pincer/core';
import { readProblem, verifySolution, writeProblem } from '@pincer/problems';
import { bruteForce, randomModel } from '@pincer/testkit';
import { expect, test } from 'vitest';

const written = (problem, format) => [...writeProblem(problem, format)].join('');

/** A random file, and its objective for any values, worked out apart from the reader. */
function drawFile(seed) {
  const random = createRandom(seed);
  const pick = (items) => items[random.below(items.length)];
  const some = (most, draw) => Array.from({ length: 1 + random.below(most) }, draw);
  const unit = pick([1n, 1n, 10n ** 25n]);
  const number = (size) =>
    BigInt(random.below(2 * size + 1) - size) * unit + BigInt(random.below(2));
  const literal = () => ({ variable: random.below(4), isNegated: random.below(3) === 0 });
  const sum = () =>
    some(4, () => ({ weight: number(3), literals: some(pick([1, 1, 3]), literal) }));
  const word = ({ variable, isNegated }) => `${isNegated ? '~' : ''}x${variable + 1}`;
  const spell = (terms) =>
    terms
      .map((t) => `${t.weight < 0n ? '' : '+'}${t.weight} ${t.literals.map(word).join(' ')}`)
      .join(' ');
  const isSoft = random.below(2) === 0;
  const rows = some(4, () => ({
    terms: sum(),
    relation: pick(['>=', '>=', '<=', '=']),
    degree: number(1),
    weight: isSoft && random.below(4) > 0 ? BigInt(random.below(9)) : undefined,
  }));
  const top = isSoft && random.below(2) === 0 ? BigInt(random.below(14)) : undefined;
  const goal = isSoft ? [] : sum();
  const lines = [
    `* #variable= 4 #constraint= ${rows.length}`,
    isSoft ? `soft: ${top ?? ''};` : `${pick(['min', 'max'])}: ${spell(goal)};`,
    ...rows.map(
      (r) =>
        `${r.weight === undefined ? '' : `[${r.weight}] `}${spell(r.terms)} ${r.relation} ${r.degree};`,
    ),
  ];
  const objectiveOf = (values) => {
    const isTrue = ({ variable, isNegated }) => values[variable] === (isNegated ? 0 : 1);
    const total = (terms) =>
      terms.reduce((all, t) => (t.literals.every(isTrue) ? all + t.weight : all), 0n);
    let cost = total(goal);
    for (const { terms, relation, degree, weight } of rows) {
      if (total(terms) === degree || relation === (total(terms) > degree ? '>=' : '<=')) continue;
      if (weight === undefined) return null;
      cost += weight;
    }
    return cost >= top ? null : `${cost}`;
  };
  return { text: lines.join('\n'), objectiveOf, isSoft };
}

test('every assignment of a random file has its true objective, also after writing', async () => {
  let solutions = 0;
  for (let seed = 0; seed < 200; seed++) {
    const { text, objectiveOf, isSoft } = drawFile(seed);
    const problem = await readProblem(text);
    const again = await readProblem(written(problem, isSoft ? 'wbo' : 'opb'));
    for (let bits = 0; bits < 16; bits++) {
      const values = [0, 1, 2, 3].map((variable) => (bits >> variable) & 1);
      const line = `v ${values.map((value, i) => `${value ? '' : '-'}x${i + 1}`).join(' ')}`;
      expect(verifySolution(problem, line).objective, text).toBe(objectiveOf(values));
      expect(verifySolution(again, line).objective, text).toBe(objectiveOf(values));
      if (objectiveOf(values) !== null) solutions++;
    }
  }
  expect(solutions).toBeGreaterThan(500);
});

const optimumOf = (formula) => {
  const best = bruteForce(formula);
  return best && formatDecimal(objectiveAt(formula.objective, best.cost));
};

test('a formula with integers and guards keeps its optimum in OPB and in WBO', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const formula = randomModel(seed, { booleans: 3, integers: seed % 3 });
    if (formula.hugeWeights) continue;
    for (const format of ['opb', 'wbo']) {
      const read = await readProblem(written(formula, format));
      expect(optimumOf(read.formula), `seed ${seed}`).toBe(optimumOf(formula));
    }
  }
});

test('rows are written to WCNF as clauses', async () => {
  const problem = await readProblem('max: 3 x1 +4 x2 +5 x3;\n2 x1 +3 x2 +4 x3 <= 6;');
  const { formula } = await readProblem(written(problem, 'wcnf'));
  expect(formula.structure).toBeUndefined();
  expect(optimumOf(formula)).toBe('8');
});

test.each([
  ['stars and signed sides', 'min: +1*x1 +2*x2;\n+1*x1 +1*x2 >= +1;', '1'],
  ['names and bare terms', 'MIN: 2 apples + 3 pears[1];\r\napples + pears[1] >= 1; * one\r\n', '2'],
  ['decimals and a constant', 'min: 0.5 x1 -1.25 x2 +2;\n0.1 x1 -0.1 x2 >= 0 ;', '1.25'],
  ['rows over several lines', 'min:\n+1 x1\n* note\n+1 x2 ;\r+1 x1\r+1 x2 = 2\r;', '2'],
  ['no objective', '+1 x1 +1 x2 >= 1 ;', '0'],
])('%s are read, whole or a byte at a time', async (_, text, optimum) => {
  async function* bytes() {
    for (const byte of new TextEncoder().encode(text)) yield Uint8Array.of(byte);
  }
  expect(optimumOf((await readProblem(text)).formula)).toBe(optimum);
  expect(optimumOf((await readProblem(bytes())).formula)).toBe(optimum);
});

test.each([
  ['min: +1 x1;\n+1 x1 >= 1\n+1 x2 >= 1;', /:3: .*";" missing/],
  ['min: +1 x1;\n+1 x1 +1 x2 >= 1', /:2: .*cut off/],
  ['min: +1 x1;\n+1 x1 > 0;', /:2: ">" is out of place/],
  ['min: +1 x1;\n+1 x1 +1 x2;', /:2: a row needs/],
  ['min: +1 x1;\nmax: +1 x1;', /:2: .*only one/],
  ['soft: ;\n[-1] +1 x1 >= 1;', /:2: .*negative/],
  ['min: +1 x2000000000;', /limit/],
])('%j is refused with its place', async (text, message) => {
  await expect(readProblem(text)).rejects.toThrow(message);
});

test('a wrong solution is told which row it breaks', async () => {
  const problem = await readProblem('min: +1 a;\n+1 a +1 b >= 1;\n+2 a +3 b +1 c <= 4;');
  expect(verifySolution(problem, 'v a b -c').reason).toBe('the row at line 3 is broken');
  expect(costOf(problem.formula, problem.encode(Uint8Array.of(0, 1, 1)))).toBe(0n);
});

test.each(['\n', '\r\n', '\r'])('a long file with %j line ends is read', async (end) => {
  const terms = Array.from({ length: 20_000 }, (_, i) => `+${1 + (i % 7)} x${i + 1}`).join(' ');
  const text = [`min: ${terms};`, `* ${terms} >= 9;`, `${terms} >= 50;`, '+1 x1 >'].join(end);
  await expect(readProblem(text)).rejects.toThrow(/:4: ">"/);
  const { formula } = await readProblem(`${text}= 1;`);
  expect(formula.structure.rows.columns).toHaveLength(20_000);
  expect([...formula.structure.rows.lower]).toEqual([50]);
});
