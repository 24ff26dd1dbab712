import { type Context, type Pipeline, stage } from '@pincer/core';

/** The cost that a solution must beat to matter, if there is one. */
export function cutoffOf({ best }: Context, given: bigint | undefined): bigint | undefined {
  return best && (given === undefined || best.cost < given) ? best.cost : given;
}

/** An option is a double. Rounding a cutoff up only makes the search prove more. */
function roundedUp(cost: bigint): number {
  const nearest = Number(cost);
  return BigInt(nearest) < cost ? nearest * (1 + Number.EPSILON) : nearest;
}

/** The pipeline that solves a cube. */
export function cubeSearch(bounder: string | undefined, cutoff?: bigint): Pipeline {
  return stage('branch-and-bound', {
    alone: true,
    ...(bounder !== undefined && { bounder }),
    ...(cutoff !== undefined && { cutoff: roundedUp(cutoff) }),
  });
}
