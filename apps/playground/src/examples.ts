import { createRandom } from '@pincer/core';

export interface Example {
  readonly title: string;
  readonly fileName: string;
  readonly pipeline: string;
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
  const lines = Array.from({ length: edges }, (_, i) => {
    const from = i % vertices;
    return `${from + 1} ${((from + 1 + random.below(vertices - 1)) % vertices) + 1} 1`;
  });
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

const CUT_PIPELINE = 'sdp | hyperplane | tabu';

export const EXAMPLES: readonly Example[] = [
  {
    title: 'Weighted MAX-2-SAT, 80 variables',
    fileName: 'max-2-sat.wcnf',
    pipeline: '',
    write: () => randomClauses(80, 600, 2),
  },
  {
    title: 'MAX-CUT, 40 vertices',
    fileName: 'small-graph.mc',
    pipeline: '',
    write: () => randomGraph(40, 90),
  },
  {
    title: 'MAX-CUT by the SDP, 1,000 vertices',
    fileName: 'large-graph.mc',
    pipeline: CUT_PIPELINE,
    write: () => randomGraph(1000, 8000),
  },
  {
    title: "A knight's tour, 6 by 6",
    fileName: 'knight.hcp',
    pipeline: '',
    write: () => knightMoves(6),
  },
];
