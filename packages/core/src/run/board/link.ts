import type { Link } from '../../contracts/context.js';
import { PincerError } from '../../errors.js';
import type { Board } from './board.js';

/**
 * Keeps a child board and its parent in step, and returns the function that parts them.
 * What passes up is credited to `creditTo`, or else to the plugin that did it in the child.
 */
export function linkBoards(parent: Board, child: Board, link: Link, creditTo?: string): () => void {
  const hasKind = link.kind === 'equivalent' || link.kind === 'restriction';
  if (!hasKind || typeof link.offset !== 'bigint' || typeof link.lift !== 'function') {
    throw new PincerError(
      'usage',
      'A link needs a kind ("equivalent" or "restriction"), a bigint offset and a lift function.',
    );
  }
  let isPassing = false;
  const withoutEcho = (pass: (change: 'solution' | 'bound') => void) => {
    return (change: 'solution' | 'bound'): void => {
      if (isPassing) return;
      isPassing = true;
      try {
        pass(change);
      } finally {
        isPassing = false;
      }
    };
  };

  const passUp = withoutEcho((change) => {
    const { best } = child;
    if (change === 'solution') {
      if (!best || (parent.best && best.cost + link.offset >= parent.best.cost)) return;
      parent.check(link.lift(best.assignment), creditTo ?? best.foundBy);
    } else if (link.kind === 'equivalent') {
      const bound = child.infeasible ? 'infeasible' : child.lowerBound + link.offset;
      parent.prove(bound, link.below, creditTo ?? child.provedBy ?? 'simplification');
    }
  });

  const passDown = withoutEcho((change) => {
    const { best } = parent;
    if (change === 'bound') {
      // A lifted solution costs no more than its child cost plus the offset, so the bound holds.
      const bound = parent.infeasible ? 'infeasible' : parent.lowerBound - link.offset;
      child.prove(bound, undefined, parent.provedBy ?? 'core');
    } else if (best && link.lower) {
      child.check(link.lower(best.assignment), best.foundBy);
    }
  });

  // A lowered solution can be cheaper than the one that it came from, so it goes back up.
  const followParent = (change: 'solution' | 'bound'): void => {
    passDown(change);
    passUp(change);
  };
  followParent('bound');
  followParent('solution');
  const stops = [child.listen(passUp), parent.listen(followParent)];
  return () => {
    for (const stop of stops) stop();
  };
}
