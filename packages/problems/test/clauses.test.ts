import { costOf, formatDecimal, objectiveAt, subtractDecimals } from '@pincer/core';
import { bruteForce } from '@pincer/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { maxSat, readProblem } from '../src/index.js';
import { allDigits, inputError, readTable, readWarned, tableOf, valueAt } from './support.js';

test.each([
  ['hard and soft marks', 'h 1 -2 0\n5 -1 0\n', '0 5 null 5'],
  ['a weight at or above top', 'p wcnf 2 4 4\n4 1 2 0\n3 -1 0\n3 -2 0\n9 -1 -2 0', 'null 3 3 null'],
  [
    'a top that doubles cannot tell from a weight',
    'p wcnf 1 2 9007199254740993\n9007199254740992 1 0\n9007199254740993 -1 0',
    '9007199254740992 null',
  ],
  ['a header with no top', 'p wcnf 1 2\n99 1 0\n3 -1 0\n', '99 3'],
  ['plain CNF', 'p cnf 1 3\n1 0\n1 0\n-1 0\n', '2 1'],
  [
    'weights of 2^63',
    '9223372036854775808 1 0\n9223372036854775808 1 0\n1 -1 0',
    '18446744073709551616 1',
  ],
  ['a weight of 0', '0 1 0\n', '0 0'],
  ['decimals', '0.1 1 0\n0.2 1 0\n.25 -1 0\n', '0.3 0.25'],
  ['exponents', '1e3 1 0\n25E-2 -1 0\n+2.0 -1 0', '1000 2.25'],
  ['a weight past 2^64', '1e30 1 0\n1 -1 0', `1${'0'.repeat(30)} 1`],
  ['a negative weight', '-3 1 2 0\n1 1 0\n', '-2 0 1 0'],
  ['a negative empty clause', '-3 0\n', '-3'],
  ['an empty soft clause', '4 0\n1 1 0\n', '5 4'],
  ['an empty hard clause', 'h 0\n1 1 0\n', 'null null'],
  ['tautologies and repeats', '7 1 -1 0\n2 1 1 0\n2 1 0\nh 1 -1 0', '4 0'],
  ['unused variables', 'p cnf 2 1\n1 0\n', '1 0 1 0'],
  ['a clause over lines', '2 1\nc between\n-2\n0 3 2 0 h 1 2 0 c after\n', 'null 3 2 0'],
  ["SATLIB's ending", 'p cnf 1 1\n 1 0\n%\n0\n\n', '1 0'],
  ['a last clause that the count shows whole', 'p cnf 2 2\n1 0\n2', '2 1 1 0'],
  ['upper case', 'C note\nP WCNF 1 2 9\nH 1 0\n2 -1 0', 'null 2'],
])('reads %s', async (_, text, table) => {
  expect(await readTable(text)).toBe(table);
  expect((await readWarned(text)).warnings).toEqual([]);
});

test('the format sat makes every clause hard', async () => {
  expect(await readTable('p cnf 2 1\n1 -2 0\n', { format: 'sat' })).toBe('0 0 null 0');
});

test('content outranks the extension', async () => {
  expect(await readTable('p wcnf 1 1\n5 1 0\n', { name: 'a.cnf', format: 'cnf' })).toBe('5 0');
  expect(await readTable('h 1 0\n5 -1 0\n', { name: 'a.cnf' })).toBe('null 5');
  expect(await readTable('p cnf 1 1\n1 0\n', { name: 'a.sparse' })).toBe('1 0');
});

test('an enormous first clause does not hide the form', async () => {
  const literals = Array.from({ length: 100_000 }, (_, i) => i + 1).join(' ');
  for (const format of [undefined, 'cnf']) {
    const { formula } = await readProblem(`h ${literals} 0\n-2 ${literals} 0`, { format });
    expect(formula.objective.offset).toBe(-2n);
    expect(formula.literals.length).toBeLessThan(500_000);
  }
});

test('a CNF file with no header is never taken for weighted in silence', async () => {
  await expect(readProblem('1 2 0\n-1 2 0\n', { name: 'a.cnf' })).rejects.toMatchObject(
    inputError(/^a.cnf:2: .*give the format/),
  );
  expect((await readWarned('1 2 0\n', { name: 'a.cnf' })).warnings[0]).toMatch(/as its weight/);
  expect(await readTable('1 2 0\n-1 2 0\n', { format: 'cnf' })).toBe('1 1 0 0');
});

test('counts that differ from the header give warnings', async () => {
  const { problem, warnings } = await readWarned('c\np cnf 1 3\n1 2 0\n');
  expect(problem.size).toBe(2);
  expect(warnings).toEqual([
    'f:2: the header gives 1 variables, but variable 2 is used',
    'f:2: the header gives 3 clauses, but the file has 1',
  ]);
});

test.each([
  ['5 1 0\n3 -1', /^f:2: .*cut off/],
  ['p cnf 2 3\n1 0\n2', /^f:3: .*cut off/],
  ['p wcnf 2 2\n1 1 0\n2', /^f:3: .*cut off/],
  ['1 1 0\r\n\r\n2 x 0\r\n', /^f:3: "x" is not a literal/],
  ['1 1 0\r2 1.5 0\r', /^f:2: "1.5" is not a literal/],
  ['1 1 0\nNaN 1 0\n', /^f:2: the weight "NaN" is not a number/],
  ['1 1 2\nh 1 0\n', /^f:2: the clause that starts on line 1 lacks its 0/],
  ['p cnf 1\n1 0', /^f:1: the header must be/],
  ['p cnf x 1\n1 0', /^f:1: the number of variables/],
  ['p cnf 1 1\np cnf 1 1\n', /^f:2: a second header/],
  ['1 1 0\np cnf 1 1\n', /^f:2: the header must come before/],
  ['p cnf 1 1\nh 1 0\n', /^f:2: "h" marks/],
  ['p cnf 1 1\n1 0\n%\n1 0', /^f:4: a clause follows/],
  ['c\np cnf 2000000000 1\n1 0', /^f:2: .*limit of 100000000/],
  ['c\nc\nh 2000000000 0', /^f:3: variable 2000000000 passes the limit/],
  ['1e999999999 1 0', /^f:1: the weight .* reaches/],
  ['1e-999999999 1 0', /^f:1: the weight .* decimal places/],
  [`1 ${'1'.repeat(5000)} 0`, /^f:1: .* characters/],
])('refuses %j', async (text, message) => {
  await expect(readProblem(text, { name: 'f.wcnf' })).rejects.toMatchObject(
    inputError(new RegExp(message.source.replace('^f', '^f.wcnf'))),
  );
});

const clause = fc.array(fc.constantFrom(1, -1, 2, -2, 3, -3, 4, -4, 5), {
  maxLength: 7,
  size: 'max',
});
const holds = (literals, digits) =>
  literals.some((signed) => digits[Math.abs(signed) - 1] === (signed > 0 ? 1 : 0));

function checkWeights(units, decimals, check) {
  const soft = fc.array(fc.tuple(units, clause), { maxLength: 5 });
  fc.assert(
    fc.property(soft, fc.array(clause, { maxLength: 1 }), (list, hard) => {
      const written = list.map(([weight, literals]) => [`${weight}e-${decimals}`, literals]);
      const problem = maxSat({ variableCount: 5, hard, soft: written });
      const truthAt = (digits) => ({
        units: list.reduce(
          (sum, [weight, literals]) => (holds(literals, digits) ? sum : sum + weight),
          0n,
        ),
        decimals,
      });
      const expected = Array.from(allDigits(5), (digits) =>
        hard.every((literals) => holds(literals, digits)) ? formatDecimal(truthAt(digits)) : null,
      );
      expect(tableOf(problem)).toEqual(expected);
      for (const assignment of allDigits(problem.formula.variableCount)) {
        const cost = costOf(problem.formula, assignment);
        if (cost === undefined) continue;
        const claimed = objectiveAt(problem.formula.objective, cost);
        check(subtractDecimals(truthAt(problem.decode(assignment)), claimed));
      }
    }),
    { seed: 1, numRuns: 150 },
  );
}

test('decimal and negative weights keep the objective of every assignment', () => {
  checkWeights(fc.bigInt(-500n, 500n), 2, (excess) => expect(excess.units).toBe(0n));
});

test('rounded weights give exact objectives, and costs that are never above the truth', () => {
  checkWeights(fc.bigInt(-(10n ** 19n), 10n ** 19n), 18, ({ units, decimals }) => {
    expect(units >= 0n && Number(units) / 10 ** decimals < 1e-11).toBe(true);
  });
});

test('long decimals are solved on weights that sum below 2^50', async () => {
  const problem = await readProblem('5.488135039273247529e-01 1 0\n7.151893663724194772e-01 -1 0');
  expect(problem.formula.softWeight <= 2n ** 50n).toBe(true);
  expect(valueAt(problem, bruteForce(problem.formula).assignment)).toBe('0.5488135039273247529');
});

test('clauses from code name the one at fault', () => {
  expect(() =>
    maxSat({
      soft: [
        [1, [1]],
        [Number.NaN, [1]],
      ],
    }),
  ).toThrow(/soft clause 2: .*"NaN"/);
  expect(() => maxSat({ hard: [[1, 0]] })).toThrow(/hard clause 1: a literal/);
});
