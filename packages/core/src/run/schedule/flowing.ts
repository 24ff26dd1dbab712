import type { StageValue } from '../../contracts/executor.js';
import type { Relaxed } from '../../contracts/stages.js';
import type { Assignment } from '../../formula/literal.js';
import type { Scope } from './scope.js';

/** What one part of a pipeline hands to the next. */
export type Flowing = StageValue | undefined;

export function asRelaxed(value: Flowing): Relaxed | undefined {
  return value !== undefined && 'kind' in value ? value : undefined;
}

export function asAssignment(value: Flowing): Assignment | undefined {
  return value === undefined || 'kind' in value ? undefined : value;
}

/** What a part hands on when it has no value of its own. */
export function fallback(scope: Scope, input: Flowing): Flowing {
  return scope.board.best?.assignment ?? asAssignment(input);
}
