import { formatWeight, parseWeight } from '../weight.js';
import type { ExactClauses } from './exact-clauses.js';

type Goal = Pick<ExactClauses, 'sense' | 'offset'>;

const NOTE = /^c\s+pincer\s+objective:\s+(?:minimize\s+(\S+)\s+\+|maximize\s+(\S+)\s+-)\s+cost$/i;

/** WCNF can only minimise a cost. This comment carries the way back to a cut or an energy. */
export function objectiveNote({ sense, offset }: Goal): string {
  if (sense === 'minimize' && offset === 0) return '';
  const sign = sense === 'minimize' ? '+' : '-';
  return `c pincer objective: ${sense} ${formatWeight(offset)} ${sign} cost\n`;
}

export function readObjectiveNote(comments: readonly string[]): Goal {
  for (const comment of comments) {
    const [, least, most] = NOTE.exec(comment) ?? [];
    if (least) return { sense: 'minimize', offset: parseWeight(least, 'offset') };
    if (most) return { sense: 'maximize', offset: parseWeight(most, 'offset') };
  }
  return { sense: 'minimize', offset: 0 };
}
