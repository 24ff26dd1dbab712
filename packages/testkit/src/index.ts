export { bruteForce, type Optimum } from './brute-force.js';
export { type FormulaTraits, randomFormula, type WeightKind } from './random-formula.js';
