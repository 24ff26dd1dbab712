// A binary reason is read as if it were a clause, with the implied literal first.
import { LAZY_REASON, REASONS, SIZE, WORDS } from '../src/kernel/layout';
import { explain } from './host';
import { ints } from './memory';

/** `NO_CLAUSE` for a decision, and where the external propagator declines to explain. */
export function reasonOf(variable: i32): i32 {
  const reason = ints(REASONS)[variable];
  return reason === LAZY_REASON ? explain(variable) : reason;
}

export function endOf(reason: i32): i32 {
  return reason + (reason < 0 ? 2 : ints(WORDS)[reason + SIZE]);
}

/** `index` lies beyond `reason` and before its end. */
export function literalAt(reason: i32, index: i32): i32 {
  return reason < 0 ? ~reason : ints(WORDS)[index];
}
