import { formatWeight, parseWeight } from '../weight.js';
import type { ExactClauses } from './exact-clauses.js';

type Goal = Pick<ExactClauses, 'sense' | 'offset'>;

const NOTE = /\bc\s+pincer\s+objective:\s+(?:minimize\s+(\S+)\s+\+|maximize\s+(\S+)\s+-)\s+cost\b/i;

/** WCNF can only minimise a cost. This comment carries the way back to a cut or an energy. */
export function objectiveNote({ sense, offset }: Goal): string {
  if (sense === 'minimize' && offset === 0) return '';
  const sign = sense === 'minimize' ? '+' : '-';
  return `c pincer objective: ${sense} ${formatWeight(offset)} ${sign} cost\n`;
}

export function readObjectiveNote(comments: string): Goal {
  const [, least = '0', most] = NOTE.exec(comments) ?? [];
  return { sense: most ? 'maximize' : 'minimize', offset: parseWeight(most ?? least, 'offset') };
}
