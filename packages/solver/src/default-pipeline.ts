import { subtourCuts } from '@pincer/constraints';
import {
  createServices,
  effectiveDegreeOf,
  type Formula,
  type Plugin,
  type QuadraticForm,
  quadraticFormOf,
  shapeOf,
} from '@pincer/core';
import { modelImproving } from '@pincer/exact';
import { vertexCover } from '@pincer/local-search';
import { modelPipeline } from './model-pipeline.js';
import { inTurn, together } from './stages.js';
import { type Traits, traitsOf } from './traits.js';

/** A search tree over all the variables can be finished only when they are about this few. */
const TREE_VARIABLES = 300;
const SPARSE_TREE_VARIABLES = 1500;
/** Below these effective degrees, odd cycles are the best bound, and are worth a try. */
const SPARSE_DEGREE = 8;
const CYCLE_DEGREE = 18;
/** Up to this many literals, a proof often takes less time than starting the other stages. */
const TINY = 500;
/** Up to this size, an easy formula is proved in less work than simplifying it would take. */
const FIRST_TRY_LITERALS = 1_000_000;
const FIRST_TRY_WORK = 24e6;
const HEAD_START_WORK = 8e6;
/** Below this many wishes, `core-guided` gets a multiple of its share. */
const FEW_WISHES = 250;
const MOST_BOOST = 10;
/** Broken symmetry shortens proofs but hinders local search, which matters little with so few wishes. */
const SYMMETRY_WISHES = 20;
/** Without wishes, symmetries are sought up to the size at which that takes a twentieth of a second. */
const SYMMETRY_LITERALS = 30_000;
const SYMMETRY_DELAY = 5e6;
/** With fewer wishes than this for each variable, the rules are an encoding, whose LP is weak. */
const LEAST_PRICED = 0.1;
/** Lookahead refutes a random formula of up to about this many variables, long before CDCL does. */
const LOOKAHEAD_VARIABLES = 500;
const INTEGER_PROGRAM_VARIABLES = 6000;
/** Beyond this many literals, copies of the formula cost more time and memory than they save. */
export const LARGE = 2_000_000;
/** Blocks are sought from this many variables, and up to the size at which that takes half a second. */
const BLOCK_VARIABLES = 150;
const BLOCK_CLAUSES = 25_000;
/** Up to this many variables, it takes under a tenth of a second to find that the treewidth is large. */
const BUCKET_VARIABLES = 2000;

export function accepts(plugin: Plugin, formula: Formula): boolean {
  return createServices([plugin]).declines(plugin.name, formula) === undefined;
}

/** A brief search for a good start, with time for a first answer on a formula of this size. */
export function opening(search: string, { literals }: Formula): string {
  return `${search}(work=${2e6 + 1e6 * Math.round(literals.length / 50_000)})`;
}

/** It ends at once, unless the formula falls into blocks that share few variables. */
function blocks({ clauseCount, variableCount }: Formula): string | false {
  const mayHaveBlocks = variableCount >= BLOCK_VARIABLES && clauseCount <= BLOCK_CLAUSES;
  return mayHaveBlocks && 'lagrangian(partWork=2e9, share=2)';
}

/** Cuts, QUBO, Ising and MAX-2-SAT. */
function quadratic(formula: Formula): string {
  const { variableCount, literals } = formula;
  if (literals.length > LARGE) {
    // Setting up takes seconds here, so a random assignment serves as the first answer.
    return 'johnson | sample(trials=1) | (annealing(share=4) & sdp(tolerance=0.01))';
  }
  const degree = effectiveDegreeOf(quadraticFormOf(formula) as QuadraticForm);
  const isSparse = degree < SPARSE_DEGREE;
  // Each branch reduces the graph for itself, since the others do better on the user's clauses.
  const reduced = (...stages: (string | false)[]): string =>
    isSparse ? `(${inTurn('reduce-graph', ...stages)})` : `(${inTurn(...stages)})`;
  if (variableCount <= TREE_VARIABLES) {
    const branches = together(
      reduced(
        degree < CYCLE_DEGREE && 'odd-cycles(work=4e7, share=6)',
        // On a sparse graph most of the work is at the root, which cannot be split.
        `branch-and-bound(alone=true, ${isSparse ? '' : 'split=true, '}share=6)`,
      ),
      // Above half that size a proof is less likely, and a good cut is not yet certain.
      `annealing(share=${2 * variableCount > TREE_VARIABLES ? 1.5 : 0.6})`,
      'sdp(share=0.3)',
      'core-guided(share=0.2)',
      blocks(formula),
    );
    return `${opening('annealing', formula)} | (${branches})`;
  }
  // On a lattice the root closes the gap. Where it does not, it soon stalls and gives way.
  const treeShare = variableCount <= SPARSE_TREE_VARIABLES ? 3 : 0.3;
  const cycles = isSparse
    ? reduced('odd-cycles(share=12)', `branch-and-bound(alone=true, share=${treeShare})`)
    : degree < CYCLE_DEGREE && 'odd-cycles(share=0.5)';
  const bounds = ['sdp(tolerance=0.001)', 'core-guided(share=0.2)', blocks(formula)];
  return together(reduced('annealing(share=4)'), cycles, ...bounds);
}

/** Few variables and no rules, as in random MAX-3-SAT. */
function dense(formula: Formula): string {
  // Bounds are weak on long clauses, so the tree can be finished only on far fewer variables.
  const isProofRare =
    shapeOf(formula).longestSoft > 3 && 3 * formula.variableCount > TREE_VARIABLES;
  const branches = together(
    'branch-and-bound(alone=true, split=true, share=10)',
    `weighting(share=${isProofRare ? 6 : 0.8})`,
    'core-guided(share=0.2)',
    blocks(formula),
  );
  return `${opening('weighting', formula)} | (${branches})`;
}

function large(formula: Formula): string {
  const hasRoom = accepts(modelImproving, formula);
  return together('weighting(share=3)', 'core-guided', hasRoom && 'model-improving');
}

/** The branches for a cover, clique or packing in a graph. */
function graphBranches(formula: Formula, traits: Traits): (string | false)[] {
  // With equal weights a relaxation adds little to the cliques that `core-guided` finds.
  const others = traits.hasEqualWishes
    ? []
    : ['model-improving(share=0.7)', ...lpBranches(formula)];
  return [
    `core-guided(share=${traits.hasEqualWishes ? 0.5 : 2})`,
    'vertex-cover(share=8)',
    ...others,
  ];
}

/** The branches that treat the clauses as linear rows. */
function lpBranches({ variableCount, literals }: Formula): (string | false)[] {
  const fitsMip = variableCount <= INTEGER_PROGRAM_VARIABLES && literals.length <= LARGE / 5;
  return [fitsMip && 'mip(share=0.7)', 'lp(method=first-order, tolerance=0, work=2e8, share=0.7)'];
}

function generalBranches(formula: Formula, traits: Traits): (string | false)[] {
  const { wishes, unitWishes, linearRules } = traits;
  const isCoveringOrPacking =
    unitWishes > 0.9 && linearRules > 0.95 && wishes > LEAST_PRICED * formula.variableCount;
  // With few wishes the work lies in the rules, and few cores lie between the bound and a proof.
  const boost = Math.min(MOST_BOOST, Math.max(1, Math.round(FEW_WISHES / wishes)));
  return [
    `core-guided(share=${3.5 * boost})`,
    // Most proofs come early or never, so the improvers begin with a small share.
    `(weighting(work=${HEAD_START_WORK}, share=0.2) | model-improving(share=1.4))`,
    `(weighting(work=${HEAD_START_WORK}, share=0.2) | weighting(share=0.7))`,
    ...(isCoveringOrPacking ? lpBranches(formula) : []),
  ];
}

function structured(formula: Formula, traits: Traits): string {
  const { variableCount, literals } = formula;
  if (literals.length > LARGE) return large(formula);
  const isGraph = traits.unitWishes === 1 && accepts(vertexCover, formula);
  const branches = together(
    ...(isGraph ? graphBranches(formula, traits) : generalBranches(formula, traits)),
    variableCount <= TREE_VARIABLES && 'branch-and-bound(alone=true, share=2)',
    traits.rules === 0 && blocks(formula),
  );
  const isMidSized = literals.length > TINY && literals.length <= FIRST_TRY_LITERALS;
  const mayBeNarrow = variableCount <= BUCKET_VARIABLES && !formula.hugeWeights;
  return inTurn(
    isMidSized && `core-guided(work=${FIRST_TRY_WORK})`,
    opening('weighting', formula),
    isMidSized && traits.wishes <= SYMMETRY_WISHES && 'break-symmetry',
    'simplify',
    isMidSized && mayBeNarrow && 'bucket-elimination(work=3e8)',
    `(${branches})`,
  );
}

/** A random formula's clauses are all of one length. */
function isUniform(formula: Formula): boolean {
  return formula.literals.length > 0.95 * shapeOf(formula).longestHard * formula.hardCount;
}

/** Clause learning, beside local search, which wins mostly on random formulas. */
export function learning(formula: Formula): string {
  return `core-guided & probsat(share=${isUniform(formula) ? 0.1 : 0.03})`;
}

function deciding(formula: Formula): string {
  if (isUniform(formula) && formula.variableCount <= LOOKAHEAD_VARIABLES) {
    return 'dpll(share=4) & core-guided(share=0.5) & probsat(share=0.3)';
  }
  const { length } = formula.literals;
  if (length <= TINY || length > SYMMETRY_LITERALS) return learning(formula);
  return `core-guided(work=${SYMMETRY_DELAY}) | break-symmetry | (${learning(formula)})`;
}

function optimising(formula: Formula): string {
  const traits = traitsOf(formula);
  if (traits.rules > 0) return structured(formula, traits);
  if (shapeOf(formula).isQuadratic) return quadratic(formula);
  return formula.variableCount <= TREE_VARIABLES ? dense(formula) : structured(formula, traits);
}

/** The pipeline that suits a formula's shape, in text form. */
export function defaultPipeline(formula: Formula): string {
  if (formula.implied && accepts(subtourCuts(), formula)) {
    return 'subtour-cuts & subtour-cuts(parity=true)';
  }
  if (formula.structure) return modelPipeline(formula, formula.structure);
  if (shapeOf(formula).softCount === 0) return deciding(formula);
  const pipeline = optimising(formula);
  return formula.literals.length <= TINY ? `core-guided(work=2e5) | (${pipeline})` : pipeline;
}
