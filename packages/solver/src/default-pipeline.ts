import { type Formula, shapeOf } from '@pincer/core';
import { cycleSearch } from './plugins.js';
import { type Traits, traitsOf } from './traits.js';

/** A search tree over all the variables can be finished only when they are about this few. */
const TREE_VARIABLES = 300;
const INTEGER_PROGRAM_VARIABLES = 6000;
/** Beyond this many literals, copies of the formula cost more time and memory than they save. */
const LARGE = 2_000_000;
/** Seeking blocks takes about a second at this size. */
const BLOCK_CLAUSES = 100_000;

type Stages = readonly (string | false)[];

function together(...branches: Stages): string {
  return `(${branches.filter(Boolean).join(' & ')})`;
}

function inTurn(...steps: Stages): string {
  return steps.filter(Boolean).join(' | ');
}

/** It ends at once, unless the formula falls into blocks that share few variables. */
function blocks({ clauseCount, variableCount }: Formula): string | false {
  return clauseCount <= BLOCK_CLAUSES && variableCount > 100 && 'lagrangian(partWork=2e9)';
}

/** Cuts, QUBO, Ising and MAX-2-SAT. */
function quadratic(formula: Formula): string {
  const { variableCount, literals } = formula;
  if (variableCount <= TREE_VARIABLES) {
    const provers = ['branch-and-bound(alone=true, share=4)', 'core-guided(share=0.2)'];
    return inTurn(
      'annealing(work=1e6)',
      together(...provers, 'annealing(share=0.4)', 'sdp(share=0.2)', blocks(formula)),
    );
  }
  const isLarge = literals.length > LARGE;
  return together(
    'annealing(share=4)',
    `sdp(tolerance=${isLarge ? 0.01 : 0.001})`,
    !isLarge && 'core-guided(share=0.2)',
    blocks(formula),
  ).slice(1, -1);
}

/** Few variables and no rules, as in random MAX-3-SAT. */
function dense(formula: Formula): string {
  const branches = [
    'branch-and-bound(alone=true, share=6)',
    'weighting(share=0.6)',
    'core-guided(share=0.2)',
  ];
  return inTurn('weighting(work=2e6)', together(...branches, blocks(formula)));
}

function structured(formula: Formula, traits: Traits): string {
  const { variableCount, literals } = formula;
  if (literals.length > LARGE) return 'weighting & core-guided & model-improving';
  const isLinear = traits.unitWishes > 0.9 && traits.linearRules > 0.95;
  return inTurn(
    'weighting(work=3e6)',
    'simplify',
    together(
      'core-guided(share=1.5)',
      'model-improving',
      'weighting',
      isLinear && variableCount <= INTEGER_PROGRAM_VARIABLES && 'mip',
      isLinear && 'lp(method=first-order, work=1.5e8)',
      variableCount <= TREE_VARIABLES && 'branch-and-bound(alone=true, share=2)',
      traits.rules === 0 && blocks(formula),
    ),
  );
}

/** The pipeline that suits a formula's shape, in text form. */
export function defaultPipeline(formula: Formula): string {
  if (cycleSearch.declines?.(formula, {}) === undefined) {
    return 'subtour-cuts & subtour-cuts(parity=true)';
  }
  const shape = shapeOf(formula);
  if (shape.softCount === 0) return 'core-guided & probsat(share=0.3)';
  const traits = traitsOf(formula);
  if (traits.rules > 0) return structured(formula, traits);
  if (shape.isQuadratic) return quadratic(formula);
  return formula.variableCount <= TREE_VARIABLES ? dense(formula) : structured(formula, traits);
}
