import { createRandom } from '@pincer/core';

export interface Sample {
  readonly title: string;
  readonly fileName: string;
  readonly pipeline?: string;
  /** The vertices are the squares of a chessboard of this side. */
  readonly boardSide?: number;
  write(): string[];
}

function randomClauses(variables: number, clauses: number, length: number): string[] {
  const random = createRandom(variables);
  const literal = (): number => (1 + random.below(variables)) * (2 * random.below(2) - 1);
  const line = (): string =>
    `${1 + random.below(9)} ${Array.from({ length }, literal).join(' ')} 0`;
  return Array.from({ length: clauses }, line);
}

function randomGraph(vertices: number, edges: number): string[] {
  const random = createRandom(vertices);
  const lines = new Set<string>();
  while (lines.size < edges) {
    const from = lines.size % vertices;
    const to = (from + 1 + random.below(vertices - 1)) % vertices;
    lines.add(`${Math.min(from, to) + 1} ${Math.max(from, to) + 1} 1`);
  }
  return [`${vertices} ${edges}`, ...lines];
}

function knightMoves(side: number): string[] {
  const lines = ['TYPE : HCP', `DIMENSION : ${side * side}`, 'EDGE_DATA_SECTION'];
  for (let from = 0; from < side * side; from++) {
    for (let to = from + 1; to < side * side; to++) {
      const rows = Math.floor(to / side) - Math.floor(from / side);
      if (rows * Math.abs((to % side) - (from % side)) === 2) lines.push(`${from + 1} ${to + 1}`);
    }
  }
  return [...lines, '-1', 'EOF'];
}

export const SAMPLES: readonly Sample[] = [
  {
    title: 'Weighted MAX-2-SAT, 80 variables',
    fileName: 'max-2-sat.wcnf',
    write: () => randomClauses(80, 600, 2),
  },
  {
    title: 'MAX-CUT, 40 vertices',
    fileName: 'small-graph.mc',
    write: () => randomGraph(40, 90),
  },
  {
    title: 'MAX-CUT by the SDP, 1,000 vertices',
    fileName: 'large-graph.mc',
    pipeline: 'sdp | hyperplane | tabu',
    write: () => randomGraph(1000, 8000),
  },
  {
    title: "A knight's tour, 8 by 8",
    fileName: 'knight.hcp',
    boardSide: 8,
    write: () => knightMoves(8),
  },
];
