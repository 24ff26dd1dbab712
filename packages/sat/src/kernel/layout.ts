// The solver's memory, as both this package and its kernel in ../../assembly read it. The kernel's
// compiler takes this file too, so it holds nothing but integer constants.

// The memory begins with 32-bit registers. The first two hold one double.
export const VSIDS_INCREMENT = 0;
export const VARIABLE_COUNT = 2;
export const TRAIL_SIZE = 3;
export const PROPAGATED = 4;
export const LEVEL = 5;
/** How many levels assumptions have opened. Those come first. */
export const ASSUMED_LEVELS = 6;
export const ASSUMPTION_COUNT = 7;
/** The assumptions before this index are true. */
export const NEXT_ASSUMPTION = 8;
/** The clauses have no model, whatever is assumed. */
export const IS_UNSATISFIABLE = 9;
export const IS_STABLE = 10;
export const HAS_EXTERNAL = 11;
/** Work that the meter has yet to count. */
export const WORK = 12;
/** Decisions since the last conflict. */
export const CALM_DECISIONS = 13;
/** The name that the next clause will get. */
export const ARENA_END = 14;
/** No learnt clause lies before this one. */
export const FIRST_LEARNT = 15;
/** No garbage lies before this clause. It is −1 when there is none. */
export const FIRST_GARBAGE = 16;
/** How many words of the pool are given out, how many it has, and the most that one list has. */
export const POOL_TOP = 17;
export const POOL_END = 18;
export const WIDEST_LIST = 19;
export const LEARNT_SIZE = 20;
export const GLUE = 21;
export const GLUE_STAMP = 22;
export const SEEN_COUNT = 23;
export const EXPLORED_COUNT = 24;
export const OPENED_COUNT = 25;
export const NEWEST = 26;
export const OLDEST = 27;
/** Every variable newer than this one is assigned. */
export const QUEUE_CURSOR = 28;
export const HEAP_SIZE = 29;
/** Every variable below this one is assigned or in the heap. */
export const HEAP_CURSOR = 30;
export const HAS_LONG_MEMORY = 31;
export const TARGET_SIZE = 32;
export const BEST_SIZE = 33;

// These registers hold the addresses of arrays. `ARRAYS` in memory.ts says what is in each.
export const LEVELS = 34;
export const REASONS = 35;
export const TRAIL = 36;
export const LEVEL_STARTS = 37;
export const ASSUMED_AT = 38;
export const PHASES = 39;
export const FORCED = 40;
export const TARGETS = 41;
export const BEST = 42;
export const MARKS = 43;
export const IS_OPEN = 44;
export const FROZEN = 45;
export const LISTS = 46;
export const OLDER = 47;
export const NEWER = 48;
export const STAMPS = 49;
export const ACTIVITIES = 50;
export const HEAP = 51;
export const POSITIONS = 52;
export const LEVEL_STAMPS = 53;
export const LEVEL_COUNTS = 54;
export const LEARNT_LITERALS = 55;
export const SEEN = 56;
export const EXPLORED = 57;
export const OPENED = 58;
export const USED_LEVELS = 59;
export const ASSUMPTIONS = 60;
export const WORDS = 61;
export const POOL = 62;
export const REGISTER_COUNT = 64;

/** Byte addresses: 256 counters for sorting, and then the literals' values. */
export const RADIX_ADDRESS = 4 * REGISTER_COUNT;
export const VALUES_ADDRESS = RADIX_ADDRESS + 1024;

// A clause is named by the index of its first literal. Its header lies just before that.
export const SIZE = -1;
/** Where the last search for a new watch ended, as an offset from the first literal. */
export const RESUME = -2;
/** The flags below, and above them the glue (LBD): the number of decision levels in the clause. */
export const INFO = -3;
export const HEADER = 3;
export const LEARNT = 1;
export const GARBAGE = 2;
export const VIVIFIED = 4;
export const GLUE_SHIFT = 3;
export const MAX_GLUE = 255;
/** The top bits hold the activity: it rises with each use in a conflict, and halves at a reduction. */
export const ACTIVITY_SHIFT = 11;
export const MAX_ACTIVITY = 0x7ffff;
export const ACTIVITY_BUMP = 256;
/** Clauses of at most this glue are kept for good. */
export const TIER1_GLUE = 2;
/** Clauses of at most this glue are kept while they are in use. */
export const TIER2_GLUE = 6;

/** A binary clause has no place in the arena, so one that is in conflict is copied here. */
export const BINARY_CONFLICT = HEADER;
export const FIRST_CLAUSE = BINARY_CONFLICT + 2 + HEADER;
/** A reason is a clause of the arena, the complement of a binary clause's other literal, or this. */
export const NO_CLAUSE = 0;
/** The reason of a literal that the external propagator has yet to explain. No clause starts here. */
export const LAZY_REASON = 1;
/** No literal or variable. */
export const NONE = -1;

// Each literal has four numbers in `lists`, which mark out its watch list in the pool. The list
// holds the other literal of each of its binary clauses, and then, from an even index, a pair
// (blocker, clause) for each longer clause that watches it.
export const STRIDE = 4;
export const START = 0;
export const BINARY_END = 1;
export const END = 2;
export const LIMIT = 3;
