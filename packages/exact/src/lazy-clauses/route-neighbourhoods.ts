import { toursOf } from '@pincer/constraints';
import { rangesOf, satisfyingValue, variableOf } from '@pincer/core';
import type { Neighbourhood } from './neighbourhoods.js';

/** A cut takes out up to this many arcs in a row, and a round at least this many in all. */
const LONGEST_RUN = 4;
const FEWEST_CUTS = 4;

/**
 * Cuts a tour into paths, which may then be joined in any order. The cuts fall on the cheapest
 * successors of one vertex, or anywhere. Loads, times and all else that is no arc are freed too.
 */
function cuts(name: string, isLocal: boolean): Neighbourhood {
  return {
    name,
    isSpecial: true,
    prepare(formula) {
      const tours = toursOf(formula);
      if (!tours) return undefined;
      const { circuit, costs } = tours;
      const { vertexCount, from, to, used } = circuit;
      const leaving = Array.from({ length: vertexCount }, (): number[] => []);
      for (const [arc, vertex] of from.entries()) leaving[vertex].push(arc);
      const ranges = rangesOf(formula).slice();
      for (const literal of used) ranges[variableOf(literal)] = 0;
      const others = Int32Array.from(ranges.keys()).filter((column) => ranges[column] > 0);
      return (selection) => {
        const { values, random, share, meter } = selection;
        if (share === 1) return selection.freeAll();
        const isUsed = (arc: number): boolean =>
          values[variableOf(used[arc])] === satisfyingValue(used[arc]);
        const near = isLocal
          ? leaving[random.below(vertexCount)].toSorted((a, b) => costs[a] - costs[b])
          : [];
        const [tails, heads] = [new Set<number>(), new Set<number>()];
        // The free arcs grow with the square of the cuts.
        const count = Math.min(vertexCount, Math.max(FEWEST_CUTS, Math.sqrt(share) * vertexCount));
        for (let i = 0; tails.size < count; i++) {
          let vertex = i < near.length ? to[near[i]] : random.below(vertexCount);
          for (let run = 1 + random.below(LONGEST_RUN); run > 0 && tails.size < count; run--) {
            meter.add(leaving[vertex].length);
            tails.add(vertex);
            vertex = to[leaving[vertex].find(isUsed) as number];
            heads.add(vertex);
          }
        }
        for (const tail of tails) {
          for (const arc of leaving[tail])
            if (heads.has(to[arc])) selection.free(variableOf(used[arc]));
        }
        for (const column of others) selection.free(column);
      };
    },
  };
}

export const ROUTE_NEIGHBOURHOODS: readonly Neighbourhood[] = [
  cuts('nearArcs', true),
  cuts('anyArcs', false),
];
