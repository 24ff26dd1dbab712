import {
  type Formula,
  isNegated,
  literalOf,
  literalsOf,
  operandsOf,
  renameGlobal,
  type Structure,
  variableOf,
} from '@pincer/core';

/** 1 for each variable that a clause or a constraint names, or that is an integer's digit. */
export function markUsed({ variableCount, literals, structure }: Formula): Uint8Array {
  const isUsed = new Uint8Array(variableCount);
  for (let i = 0; i < literals.length; i++) isUsed[variableOf(literals[i])] = 1;
  if (!structure) return isUsed;
  const markLiteral = (literal: number): void => {
    if (literal >= 0) isUsed[variableOf(literal)] = 1;
  };
  const { ranges, rows, globals } = structure;
  for (let i = 0; i < variableCount; i++) if (ranges[i] !== 1) isUsed[i] = 1;
  for (const column of rows.columns) isUsed[column] = 1;
  for (const guard of rows.guards) markLiteral(guard);
  for (const constraint of globals) {
    markLiteral(constraint.guard);
    for (const literal of literalsOf(constraint)) markLiteral(literal);
    for (const { column } of operandsOf(constraint)) if (column >= 0) isUsed[column] = 1;
  }
  return isUsed;
}

/**
 * The same formula, in which variable `kept[i]` is called i. `kept` must rise and hold every used
 * variable, so an integer's digits stay together and every cost stays as it was.
 */
export function renumber(formula: Formula, kept: Int32Array): Formula {
  // The system gives memory only to the pages of this table that are written.
  const newVariable = new Int32Array(formula.variableCount);
  for (let i = 0; i < kept.length; i++) newVariable[kept[i]] = i;
  const newLiteral = (literal: number): number =>
    literal < 0 ? literal : literalOf(newVariable[variableOf(literal)], isNegated(literal));
  const newStructure = ({ ranges, rows, globals }: Structure): Structure => ({
    ranges: Float64Array.from(kept, (variable) => ranges[variable]),
    rows: {
      ...rows,
      columns: rows.columns.map((column) => newVariable[column]),
      guards: rows.guards.map(newLiteral),
    },
    globals: globals.map((constraint) =>
      renameGlobal(
        constraint,
        ({ column, offset }) => ({ column: newVariable[column], offset }),
        newLiteral,
      ),
    ),
  });
  return {
    ...formula,
    implied: undefined,
    variableCount: kept.length,
    literals: formula.literals.map(newLiteral),
    ...(formula.structure && { structure: newStructure(formula.structure) }),
  };
}
