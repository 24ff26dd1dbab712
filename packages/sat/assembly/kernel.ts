// The inner loops of the CDCL solver, in AssemblyScript. src/kernel/kernel.ts has their types.
export { backjump, finishAnalysis, resolve } from './analyze';
export { analyzeFinal, markSeen } from './analyze-final';
export { addClause, addClauses, attach } from './clauses';
export { collectGarbage, isLocked } from './collect';
export { assume, descend, nextAssumption, propose, restart } from './descend';
export { addVariables, prioritize, release, setStable } from './order';
export { propagate } from './propagate';
export { backtrack, decide } from './trail';
export { packWatches } from './watches';
