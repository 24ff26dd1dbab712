// What the kernel asks of the external propagator. Neither call may move the memory.

/** Stores the reason of a literal that it implied. Returns `NO_CLAUSE` if that costs too much. */
export declare function explain(variable: i32): i32;

/** The trail is about to shrink to this size. */
export declare function willBacktrack(trailSize: i32): void;
