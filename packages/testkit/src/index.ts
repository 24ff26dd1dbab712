export { bruteForce, type Optimum } from './brute-force.js';
export { type ConformanceOptions, conformance } from './conformance.js';
export { type FormulaTraits, randomFormula, type WeightKind } from './random-formula.js';
export { type ModelTraits, randomModel } from './random-model.js';
export type { Check } from './subject.js';
export { executorConformance } from './suites/executor.js';
