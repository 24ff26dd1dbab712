import { expect, test } from 'vitest';
import { hamiltonianCycle, maxCut, maxSat, readSolution, verifySolution } from '../src/index.js';

const problem = maxSat({
  variableCount: 4,
  hard: [[1, -2]],
  soft: [
    [2n ** 53n + 1n, [1]],
    [0.5, [3]],
    [-0.5, [-3]],
  ],
});
const small = maxSat({
  hard: [[1, -2]],
  soft: [
    [5, [-1]],
    [2, [3]],
  ],
});

test.each([
  'v 101',
  'c note\no 7\nv 100\no 5.0\ns OPTIMUM FOUND\nv 101\n',
  'v 10\r\nV 1\r\n',
  'v 1 -2 3',
  'v 1 -2\no 5\nv 3 0\n',
  'v -1 -2\nv -3\no 5\nv 1\no 5\nv -2 3\n',
  'v 000\no 7\nv 10\no 5\nv 1\n',
  'v 3 -2\nv 1 0',
  '\uFEFF{ "status": "feasible", "objective": 5, "assignment": "101", "stages": [{ "name": "f-2" }] }',
  Buffer.from('\uFEFFv 101\r\n', 'utf16le'),
])('reads the solution %j', (text) => {
  expect(readSolution(text, small).assignment).toEqual(Uint8Array.of(1, 0, 1));
  expect(verifySolution(small, text)).toEqual({ valid: true, objective: '5' });
});

test('a claimed objective is compared in full digits', () => {
  const claim = (objective) => `{"assignment":"0000","objective":${objective}}`;
  expect(verifySolution(problem, claim('9007199254740993.5')).valid).toBe(true);
  expect(verifySolution(problem, claim('9007199254740994'))).toEqual({
    valid: false,
    objective: '9007199254740993.5',
    reason: 'the claimed objective is 9007199254740994, but the true one is 9007199254740993.5',
  });
});

test('variables that no clause uses may be left out', () => {
  expect(verifySolution(problem, 'v 1 -2 3')).toEqual({ valid: true, objective: '-0.5' });
});

test.each([
  ['v 011', 'the hard clause "1 -2 0" is false'],
  ['v 1010', 'the assignment has 4 digits, but the problem has 3'],
  ['v 10', 'the assignment has 2 of 3 values, and none for variable 3'],
  ['v 1 -2 3 -1', 'variable 1 is both true and false'],
  ['v 1 -2 4', '"4" is not a literal: the variables run from 1 to 3'],
  ['s UNSATISFIABLE', 'it holds no solution: there is no "v" line or "assignment"'],
])('%j is not valid', (text, reason) => {
  expect(verifySolution(small, text)).toEqual({ valid: false, objective: null, reason });
});

test.each([
  ['o 1\nv 1 x', /^s:2: "x" is neither/],
  ['hello', /^s:1: a line of a solution/],
  ['{"assignment": "10', /^s:1: this is not valid JSON/],
  ['{"assignment": [1]}', /^s:1: "assignment" must be/],
])('%j is not a solution file', (text, message) => {
  expect(() => verifySolution(small, text, { name: 's' })).toThrow(message);
});

test('a cut is checked as a cut', () => {
  const path = maxCut([
    [1, 2, 1.5],
    [2, 3, -2],
  ]);
  expect(verifySolution(path, 'o 1.5\nv 100')).toEqual({ valid: true, objective: '1.5' });
  expect(() => readSolution('v 10', path)).toThrow(/^solution: .*2 of 3 values/);
});

test.each([
  [[3, 1, 2, 4], undefined],
  [[1, 2, 3, 4], 'there is no edge between 4 and 1'],
  [[1, 2, 3], 'the cycle misses vertex 4'],
  [[1, 2, 4, 3, 1], 'the cycle visits vertex 1 twice'],
  [[1, 2, 4, 'x'], '"x" is not a vertex'],
])('checks the cycle %j', (cycle, reason) => {
  const graph = hamiltonianCycle([
    [1, 2],
    [1, 3],
    [2, 3],
    [2, 4],
    [3, 4],
  ]);
  const verdict = verifySolution(graph, JSON.stringify({ cycle }));
  expect([verdict.valid, verdict.reason]).toEqual([!reason, reason]);
});

test('a cycle must use the fixed edges', () => {
  const graph = hamiltonianCycle(
    [
      [1, 2],
      [2, 3],
      [3, 4],
      [4, 1],
      [1, 3],
      [2, 4],
    ],
    { fixed: [[1, 3]] },
  );
  expect(verifySolution(graph, '{"cycle":[1,2,3,4]}').reason).toMatch(/fixed edge between 1 and 3/);
});
