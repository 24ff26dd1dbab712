import { ALWAYS, type GlobalConstraint, type Operand, type Task } from '@pincer/core';
import { coverByCliques } from '../clique-cover.js';
import type { Draft } from '../draft.js';

/** Merges items that must differ pair by pair into larger `all-different` constraints. */
export function* mergeDifferentCliques(draft: Draft): Task {
  const { meter } = draft;
  const operands: Operand[] = [];
  const vertices = new Map<string, number>();
  const vertexOf = (column: number, offset: number): number => {
    const key = `${column} ${offset}`;
    if (!vertices.has(key)) vertices.set(key, operands.push({ column, offset }) - 1);
    return vertices.get(key) as number;
  };
  const ends: number[] = [];
  const pairs: GlobalConstraint[] = [];
  const others: GlobalConstraint[] = [];
  for (const constraint of draft.globals) {
    const isPlain = constraint.kind === 'all-different' && constraint.guard === ALWAYS;
    const [left, right] = isPlain && constraint.items.length === 2 ? constraint.items : [];
    if (!left || left.column === right.column) others.push(constraint);
    else {
      const shared = left.offset === right.offset ? left.offset : 0;
      ends.push(vertexOf(left.column, left.offset - shared));
      ends.push(vertexOf(right.column, right.offset - shared));
      pairs.push(constraint);
    }
    if (meter.add(40)) yield meter.take();
  }
  const { cliques, isCovered } = yield* coverByCliques(operands.length, ends, meter);
  for (const clique of cliques) {
    const items = clique.map((vertex) => operands[vertex]);
    others.push({ kind: 'all-different', guard: ALWAYS, items });
  }
  draft.globals = others.concat(pairs.filter((_, edge) => isCovered[edge] === 0));
  draft.changes += cliques.length;
}
