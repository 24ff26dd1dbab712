import { FormulaBuilder, literalOf, MAX_VARIABLES, negate, problemOf } from '@pincer/core';
import {
  defineFamily,
  demand,
  demandSize,
  drawSatisfied,
  type Maker,
  permutation,
  randomAssignment,
  randomLiteral,
  sample,
} from './family.js';

const VARIABLES = {
  type: 'integer',
  min: 1,
  max: MAX_VARIABLES,
  help: 'How many variables.',
} as const;
const COUNT = { type: 'integer', min: 0 } as const;
const WEIGHT = {
  type: 'integer',
  min: 1,
  max: 2 ** 32,
  help: 'Soft weights are uniform from 1 to this.',
} as const;

export const ksat: Maker = defineFamily({
  name: 'ksat',
  summary: 'Uniform random k-SAT, which may be weighted, partial or planted',
  options: {
    variables: { ...VARIABLES, default: 100 },
    clauses: { ...COUNT, default: 400, help: 'How many clauses, hard ones included.' },
    k: { type: 'integer', min: 1, max: 1_000_000, default: 3, help: 'The literals in a clause.' },
    hard: { ...COUNT, default: 0, help: 'How many of the clauses are hard.' },
    maxWeight: { ...WEIGHT, default: 1 },
    planted: {
      type: 'boolean',
      default: false,
      help: 'Keep only clauses that a hidden assignment satisfies.',
    },
  },
  make({ variables, clauses, k, hard, maxWeight, planted: isPlanted }, random) {
    demand(k <= variables, 'ksat', `k must be at most variables (${variables}), not ${k}`);
    demand(hard <= clauses, 'ksat', `hard must be at most clauses (${clauses}), not ${hard}`);
    demandSize('ksat', k * clauses);
    const planted = isPlanted ? randomAssignment(variables, random) : undefined;
    const draw = (): number[] => sample(k, variables, random).map((v) => randomLiteral(v, random));
    const builder = new FormulaBuilder(variables);
    for (let index = 0; index < clauses; index++) {
      const clause = drawSatisfied(draw, planted);
      if (index < hard) builder.addHard(clause);
      else builder.addSoft(clause, 1 + random.below(maxWeight));
    }
    return { problem: problemOf(builder.build()), planted };
  },
});

export const block: Maker = defineFamily({
  name: 'block',
  summary: 'Shuffled blocks of random weighted clauses, with a few variables common to all',
  options: {
    blocks: { type: 'integer', min: 1, default: 10, help: 'How many blocks.' },
    variables: {
      ...VARIABLES,
      default: 50,
      help: 'The variables of a block, shared ones included.',
    },
    clauses: { ...COUNT, default: 500, help: 'The clauses of a block.' },
    shared: { ...COUNT, default: 5, help: 'How many variables are common to all blocks.' },
    k: { type: 'integer', min: 1, max: 1_000_000, default: 3, help: 'The literals in a clause.' },
    maxWeight: { ...WEIGHT, default: 10 },
  },
  make({ blocks, variables, clauses, shared, k, maxWeight }, random) {
    const fits = Math.max(k, shared) <= variables;
    demand(fits, 'block', `k and shared must be at most variables (${variables})`);
    demandSize('block', blocks * Math.max(k * clauses, 2 * variables));
    const own = variables - shared;
    const total = shared + blocks * own;
    // Neither the numbers of the variables nor the order of the clauses gives the blocks away.
    const renamed = permutation(total, random);
    const owners = permutation(blocks * clauses, random).map((i) => i % blocks);
    const builder = new FormulaBuilder(total);
    for (const owner of owners) {
      const clause = sample(k, variables, random).map((local) =>
        randomLiteral(renamed[local < shared ? local : local + owner * own], random),
      );
      builder.addSoft(clause, 1 + random.below(maxWeight));
    }
    return { problem: problemOf(builder.build()) };
  },
});

export const density: Maker = defineFamily({
  name: 'density',
  summary: 'Satisfiable clauses that hold each variable with a given probability (v, t, p)',
  options: {
    variables: { ...VARIABLES, default: 20, help: 'How many variables (v).' },
    clauses: { ...COUNT, default: 200, help: 'How many clauses (t).' },
    probability: {
      type: 'number',
      min: 0.0001,
      max: 1,
      default: 0.3,
      help: 'The chance that a variable is in a clause (p).',
    },
  },
  make({ variables, clauses, probability }, random) {
    demandSize('density', clauses * Math.max(1, variables * probability));
    const planted = randomAssignment(variables, random);
    // The gaps between chosen variables are geometric, so a draw takes time by its length.
    const gap = (): number => Math.floor(Math.log1p(-random.float()) / Math.log1p(-probability));
    const draw = (): number[] => {
      const clause: number[] = [];
      for (let variable = gap(); variable < variables; variable += 1 + gap()) {
        clause.push(randomLiteral(variable, random));
      }
      return clause;
    };
    const builder = new FormulaBuilder(variables);
    for (let index = 0; index < clauses; index++) builder.addSoft(drawSatisfied(draw, planted), 1);
    return { problem: problemOf(builder.build()), planted };
  },
});

const CORE_CLAUSES = 7;

export const deceptive: Maker = defineFamily({
  name: 'deceptive',
  summary: 'Satisfiable 3-SAT on which descent slides away from the solution',
  options: {
    variables: { ...VARIABLES, min: 3, default: 50 },
    clauses: { ...COUNT, min: CORE_CLAUSES, default: 1000, help: 'How many clauses in all.' },
  },
  make({ variables, clauses }, random) {
    demandSize('deceptive', 3 * clauses);
    const planted = randomAssignment(variables, random);
    const builder = new FormulaBuilder(variables);
    /** Bit i of `agreeing` says whether the i-th literal is true in the solution. */
    const addClause = (triple: readonly number[], agreeing: number): void => {
      const truths = triple.map((variable) => literalOf(variable, planted[variable] === 0));
      builder.addSoft(
        truths.map((literal, i) => ((agreeing >> i) & 1 ? literal : negate(literal))),
        1,
      );
    };
    const core = sample(3, variables, random);
    for (let agreeing = 1; agreeing <= CORE_CLAUSES; agreeing++) addClause(core, agreeing);
    for (let index = CORE_CLAUSES; index < clauses; index++) {
      addClause(sample(3, variables, random), 1 << random.below(3));
    }
    return { problem: problemOf(builder.build()), planted };
  },
});
