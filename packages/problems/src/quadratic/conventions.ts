import type { Couplers } from '../formats.js';
import type { Graph } from '../graphs/graph.js';
import { add, parseWeight, type Weight } from '../weight.js';

const VARTYPE = /^[ \t"]*#.*?vartype[ \t]*[:=][ \t]*(BINARY|SPIN)\b/im;
const OFFSET = /^[ \t"]*#[ \t]*ObjectiveOffset\b[ \t:=,;]*([^\s;"]*)/im;

/** What the comments at the top of a file say of the sum that its entries state. */
export interface Signs {
  readonly kind: 'qubo' | 'ising';
  readonly couplers: Couplers;
  readonly tool: string;
}

export function signsOf(comments: string): Signs | undefined {
  const vartype = VARTYPE.exec(comments)?.[1].toUpperCase();
  if (vartype)
    return { kind: vartype === 'SPIN' ? 'ising' : 'qubo', couplers: 'once', tool: 'dimod' };
  return OFFSET.test(comments) ? { kind: 'qubo', couplers: 'twice', tool: 'QOBLIB' } : undefined;
}

/** The constant term, which QOBLIB gives in a comment. A spreadsheet may pad its row with commas. */
export function offsetOf(text: string): Weight {
  const offset = OFFSET.exec(text)?.[1] ?? '0';
  return parseWeight(offset.replace(/,+$/, ''), 'ObjectiveOffset');
}

/** Counts each entry off the diagonal for its mirror image too. */
export function doubleCouplers({ from, to, weights }: Graph): void {
  for (const [edge, weight] of weights.entries()) {
    if (from[edge] !== to[edge]) weights[edge] = add(weight, weight);
  }
}
