import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { clauseAt, createRandom, FormulaBuilder, literalOf, shuffle } from '@pincer/core';
import { readProblem } from '@pincer/problems';

const CLAUSES_PER_VARIABLE = 8.5;
const MEAN_LENGTH = 5;

/** The clauses of each CNF file in the folder, up to `most` files. */
export async function readBases(folder, most) {
  const names = (await readdir(folder)).filter((name) => /\.cnf(\.\w+)?$/.test(name)).sort();
  if (names.length === 0) throw new Error(`${folder} has no .cnf files.`);
  const bases = [];
  for (const name of names.slice(0, most)) {
    const { formula } = await readProblem(await readFile(join(folder, name)), { name });
    const clauses = Array.from({ length: formula.clauseCount }, (_, i) => clauseAt(formula, i));
    bases.push({ variables: formula.variableCount, clauses });
  }
  return bases;
}

/** Like jnh: each variable joins each clause by chance, and unit clauses are left out. */
export function generateBases({ count, variables }) {
  const random = createRandom(1);
  const drawClause = () =>
    [...Array(variables).keys()]
      .filter(() => random.below(variables) < MEAN_LENGTH)
      .map((variable) => literalOf(variable, random.below(2) === 1));
  return Array.from({ length: count }, () => {
    const clauses = [];
    while (clauses.length < CLAUSES_PER_VARIABLE * variables) {
      const clause = drawClause();
      if (clause.length > 1) clauses.push(clause);
    }
    return { variables, clauses };
  });
}

/** The paper's seven classes, as pairs of a name and a formula. */
export function classesOf({ variables, clauses }, seed) {
  const random = createRandom(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const weigh = (literals) => ({ literals, weight: between(1, 1000) });
  const plain = clauses.map(weigh);
  const units = shuffle([...Array(variables).keys()], random)
    .slice(0, Math.floor(variables / 2))
    .map((variable) => weigh([literalOf(variable, random.below(2) === 1)]));
  const withUnits = [...plain, ...units];
  const unweighted = (list) => list.map(({ literals }) => ({ literals, weight: 1 }));
  const heavyOn = (shortest, longest) =>
    withUnits.map(({ literals }) => {
      const isHeavy = literals.length >= shortest && literals.length <= longest;
      return { literals, weight: isHeavy ? between(900, 1000) : between(1, 100) };
    });
  const classes = [
    plain,
    withUnits,
    unweighted(withUnits),
    unweighted(plain),
    heavyOn(3, 5),
    heavyOn(8, Infinity),
    withUnits.filter(({ literals }) => literals.length <= 3),
  ];
  return classes.map((list, index) => {
    const builder = new FormulaBuilder(variables);
    for (const { literals, weight } of list) builder.addSoft(literals, weight);
    return [`DATA${index}`, builder.build()];
  });
}
