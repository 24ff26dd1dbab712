import { formulaOf } from '@pincer/core';

/**
 * The paper's compact encoding as it ran it. With D = N a neighbour's index is as wide as a
 * vertex's number, and the paper's counts of variables are those of a number at every position.
 * Vertex 1 is first, and each later position holds one of 2 to N in binary.
 *
 * A missing edge is forbidden at the first `checkedSteps` steps between those positions, both ways.
 * Below N − 2 steps the formula has models that are not cycles.
 */
export function numberedFormula(vertices, edges, checkedSteps = vertices - 2) {
  const width = vertices.toString(2).length;
  const others = Array.from({ length: vertices - 1 }, (_, i) => i + 2);
  const bits = Array.from({ length: width }, (_, bit) => bit);
  const hasBit = (number, bit) => ((number >> bit) & 1) === 1;
  const digit = (position, bit) => (position - 2) * width + bit + 1;
  const isNot = (position, vertex) =>
    bits.map((bit) => (hasBit(vertex, bit) ? -1 : 1) * digit(position, bit));
  const joined = new Set(edges.flatMap(([u, v]) => [`${u} ${v}`, `${v} ${u}`]));
  const strangersOf = (u) => others.filter((v) => v !== u && !joined.has(`${u} ${v}`));

  const hard = [];
  for (const position of others) {
    hard.push(bits.slice(1).map((bit) => digit(position, bit)));
    // A number above N has a 1 where N has a 0, and all of N's higher ones.
    for (const zero of bits.filter((bit) => !hasBit(vertices, bit))) {
      const ones = bits.filter((bit) => bit > zero && hasBit(vertices, bit));
      hard.push([zero, ...ones].map((bit) => -digit(position, bit)));
    }
    for (const later of others.filter((other) => other > position)) {
      for (const vertex of others) hard.push([...isNot(position, vertex), ...isNot(later, vertex)]);
    }
  }
  for (const vertex of strangersOf(1)) hard.push(isNot(2, vertex), isNot(vertices, vertex));
  for (const position of others.slice(0, Math.min(checkedSteps, vertices - 2))) {
    for (const u of others) {
      for (const v of strangersOf(u)) hard.push([...isNot(position, u), ...isNot(position + 1, v)]);
    }
  }
  return formulaOf({ hard });
}
