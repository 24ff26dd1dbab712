import { type Assignment, type Problem, variableOf } from '@pincer/core';
import { faultOfCycle } from '../hamiltonian/cycle.js';
import { fail } from '../input/place.js';
import { originOf } from '../origin.js';
import { quote } from '../weight.js';
import type { Claim } from './parse.js';

const UNSET = 2;

/** `v 0110`, perhaps over several lines, or `undefined` if the words are literals. */
function digitsOfBits(words: readonly string[], size: number): Assignment | undefined {
  if (!words.every((word) => /^[01]*$/.test(word))) return undefined;
  const isRepeated = words.length > 1 && size > 1 && words.every((word) => word.length === size);
  const bits = isRepeated ? words[words.length - 1] : words.join('');
  if (bits.length !== size && words.join(' ') === '1 0') return undefined;
  if (bits.length > size)
    fail(`the assignment has ${bits.length} digits, but the problem has ${size}`);
  const digits = new Uint8Array(size).fill(UNSET);
  for (let i = 0; i < bits.length; i++) digits[i] = bits[i] === '1' ? 1 : 0;
  return digits;
}

function digitsOfLiterals(words: readonly string[], size: number): Assignment {
  const digits = new Uint8Array(size).fill(UNSET);
  for (const word of Number(words.at(-1)) === 0 ? words.slice(0, -1) : words) {
    const variable = Math.abs(Number(word));
    const value = Number(word) > 0 ? 1 : 0;
    if (variable < 1 || variable > size) {
      fail(`${quote(word)} is not a literal: the variables run from 1 to ${size}`);
    }
    if (digits[variable - 1] === 1 - value) fail(`variable ${variable} is both true and false`);
    digits[variable - 1] = value;
  }
  return digits;
}

/** `x1 -x2`, or the names that a pseudo-Boolean file gives, as `1 -2`. */
function numbered(words: readonly string[], { names }: Problem): string[] {
  const numbers = new Map(names?.map((name, variable) => [name, `${variable + 1}`]));
  return words.map((word) => {
    if (/^[+-]?\d+$/.test(word)) return word;
    const name = word.replace(/^[+~-]/, '');
    const number = names ? numbers.get(name) : /^x(\d+)$/i.exec(name)?.[1];
    if (!number) fail(`${quote(word)} is neither digits nor a literal`);
    return /^[~-]/.test(word) ? `-${number}` : number;
  });
}

/** Other solvers leave out the variables of a clause file that no clause uses. */
function fillUnused(digits: Assignment, problem: Problem): Assignment {
  if (!digits.includes(UNSET)) return digits;
  const { formula, kind, size } = problem;
  const used = formula.literals.find((literal) => digits[variableOf(literal)] === UNSET);
  if (kind === 'maxsat' && used === undefined) return digits.map((digit) => digit % UNSET);
  const given = digits.filter((digit) => digit !== UNSET).length;
  const missing = kind === 'maxsat' ? variableOf(used ?? 0) : digits.indexOf(UNSET);
  return fail(
    `the assignment has ${given} of ${size} values, and none for variable ${missing + 1}`,
  );
}

/** The assignment of the formula that a claim stands for. Fails if it does not fit the problem. */
export function assignmentOf({ values, cycle, json }: Claim, problem: Problem): Assignment {
  const stated = json && problem.fromJson?.(json);
  if (stated) return problem.encode(stated);
  const { graph, assignmentOf: encodeCycle } = originOf(problem);
  if (cycle && graph && encodeCycle) {
    const vertices = new Map<string, number>();
    for (let i = 0; i < graph.vertexCount; i++) vertices.set(String(graph.labelOf(i)), i);
    const order = cycle.map((name) => vertices.get(name) ?? fail(`${quote(name)} is not a vertex`));
    const fault = faultOfCycle(graph, order);
    return fault ? fail(fault) : encodeCycle(order);
  }
  if (cycle && !values) fail('it gives a cycle, but the problem was not read as hamiltonian');
  if (!values) fail('it holds no solution: there is no "v" line or "assignment"');
  const digits =
    digitsOfBits(values, problem.size) ?? digitsOfLiterals(numbered(values, problem), problem.size);
  return problem.encode(fillUnused(digits, problem));
}
