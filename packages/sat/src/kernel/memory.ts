import {
  acquire,
  type Host,
  type Instance,
  type Kernel,
  MOST_BYTES,
  release,
  SPARE_BYTES,
} from './kernel.js';
import * as layout from './layout.js';

/** How many variables, assumptions, words of clauses and words of watches there are, or may be. */
export type Sizes = readonly [variables: number, assumptions: number, words: number, pool: number];

const [VARIABLES, ASSUMPTIONS, WORDS, POOL] = [0, 1, 2, 3];
const LEAST_CAPACITIES: Sizes = [256, 256, 8192, 8192];
/** Pages that nothing has written to take no memory, so spare room is cheaper than another move. */
const GROWTHS = [3, 1.5, 1.1];

/** Each array's register, the bytes that it has for each item, and which size counts the items. */
const ARRAYS: readonly (readonly [register: number, bytes: number, size?: number])[] = [
  [layout.LEVELS, 4],
  // The literal that a clause of the arena implies is its first.
  [layout.REASONS, 4],
  [layout.TRAIL, 4],
  // Item i is where level i + 1 starts on the trail, and the index of the assumption decided there.
  [layout.LEVEL_STARTS, 4],
  [layout.ASSUMED_AT, 4],
  // The value that each variable had last, and three signs that may overrule it.
  [layout.PHASES, 1],
  [layout.FORCED, 1],
  [layout.TARGETS, 1],
  [layout.BEST, 1],
  [layout.MARKS, 1],
  [layout.IS_OPEN, 1],
  [layout.FROZEN, 1],
  [layout.LISTS, 8 * layout.STRIDE],
  [layout.OLDER, 4],
  [layout.NEWER, 4],
  [layout.STAMPS, 4],
  [layout.ACTIVITIES, 8],
  [layout.HEAP, 4],
  [layout.POSITIONS, 4],
  // By level: it is in the clause that was measured last, and with how many literals.
  [layout.LEVEL_STAMPS, 4],
  [layout.LEVEL_COUNTS, 4],
  // Stacks for one analysis. Shrinking adds a literal for each level before it takes any out.
  [layout.LEARNT_LITERALS, 8],
  [layout.SEEN, 4],
  [layout.EXPLORED, 4],
  [layout.OPENED, 4],
  [layout.USED_LEVELS, 4],
  [layout.ASSUMPTIONS, 4, ASSUMPTIONS],
  [layout.WORDS, 4, WORDS],
  [layout.POOL, 4, POOL],
];

/** The address of each of `ARRAYS`, and then the end. Every array has an item to spare. */
function addressesFor(capacities: readonly number[]): number[] {
  const aligned = (address: number): number => 8 * Math.ceil(address / 8);
  const addresses = [aligned(layout.VALUES_ADDRESS + 2 * capacities[VARIABLES])];
  ARRAYS.forEach(([, bytes, size = VARIABLES], i) => {
    addresses.push(aligned(addresses[i] + bytes * (capacities[size] + 1)));
  });
  return addresses;
}

function isAllZero(words: Int32Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (words[i] !== 0) return false;
  return true;
}

/**
 * A kernel and views of its memory. To grow, everything moves to a new one, so **whatever adds a
 * variable or a clause, or propagates, may replace every array**. Growing in place would detach the
 * old buffer, and after that V8 checks every access to any typed array.
 */
export class Memory {
  kernel!: Kernel;
  registers!: Int32Array;
  /** By literal: 1 for true, −1 for false and 0 for unassigned. */
  values!: Int8Array;
  levels!: Int32Array;
  reasons!: Int32Array;
  trail!: Int32Array;
  levelStarts!: Int32Array;
  assumedAt!: Int32Array;
  assumptions!: Int32Array;
  phases!: Uint8Array;
  /** By variable: 1 for true, −1 for false and 0 for none. */
  forced!: Int8Array;
  /** The values on the longest trail without a conflict, which the stable mode returns to. */
  targets!: Int8Array;
  /** The same, but since the last rephasing to them. */
  best!: Int8Array;
  /** The variables that elimination must leave alone. */
  frozen!: Uint8Array;
  /** Scratch marks by variable. Whoever sets them clears them. */
  marks!: Uint8Array;
  learnt!: Int32Array;
  seen!: Int32Array;
  /** The arena: every clause of three or more literals, end to end. The first two are watched. */
  words!: Int32Array;
  lists!: Int32Array;
  pool!: Int32Array;
  private capacities: readonly number[] = LEAST_CAPACITIES;
  /** Outgrown instances too, since a caller may still be reading one. */
  private readonly reusable: Instance[] = [];

  constructor(private readonly host: Host) {
    this.allocate();
    const { registers } = this;
    new Float64Array(registers.buffer)[layout.VSIDS_INCREMENT] = 1;
    registers[layout.NEWEST] = layout.NONE;
    registers[layout.OLDEST] = layout.NONE;
    registers[layout.QUEUE_CURSOR] = layout.NONE;
    this.words[layout.BINARY_CONFLICT + layout.SIZE] = 2;
  }

  /** Hands the memory on. Every call reads one of two views first, so without them a stray one fails. */
  dispose(): void {
    for (const instance of this.reusable.splice(0)) release(instance);
    Object.assign(this, { registers: undefined, values: undefined });
  }

  /** Makes room for these sizes. Whatever else is over half full grows with them. */
  protected reserve(wanted: Sizes): void {
    if (wanted.every((size, i) => size <= this.capacities[i])) return;
    const { registers, values } = this;
    const used: Sizes = [
      registers[layout.VARIABLE_COUNT],
      registers[layout.ASSUMPTION_COUNT],
      registers[layout.ARENA_END],
      registers[layout.POOL_TOP],
    ];
    const choices = GROWTHS.map((growth) =>
      this.capacities.map((capacity, i) => {
        const size = Math.max(wanted[i], used[i]);
        return 2 * size > capacity ? Math.max(capacity, Math.ceil(growth * size)) : capacity;
      }),
    );
    const fits = (choice: number[]): boolean =>
      addressesFor(choice)[ARRAYS.length] <= MOST_BYTES / (choice === choices[0] ? 4 : 2);
    this.allocate(choices.find(fits) ?? choices.at(-1));
    this.registers.set(registers.subarray(0, layout.LEVELS));
    this.registers[layout.POOL_END] = this.pool.length;
    this.values.set(values.subarray(0, 2 * used[VARIABLES]));
    const [source, target] = [registers, this.registers].map(
      ({ buffer }) => new Int32Array(buffer),
    );
    for (const [register, bytes, size = VARIABLES] of ARRAYS) {
      const start = registers[register] >>> 2;
      const end = start + Math.ceil((bytes * (used[size] + 1)) / 4);
      if (isAllZero(source, start, end)) continue;
      target.set(source.subarray(start, end), this.registers[register] >>> 2);
    }
  }

  private allocate(capacities = this.capacities): void {
    const addresses = addressesFor(capacities);
    const instance = acquire(addresses[ARRAYS.length], this.host);
    const { kernel, buffer } = instance;
    if (buffer.byteLength <= SPARE_BYTES) this.reusable.push(instance);
    const registers = new Int32Array(buffer, 0, layout.REGISTER_COUNT);
    ARRAYS.forEach(([register], i) => {
      registers[register] = addresses[i];
    });
    const count = capacities[VARIABLES];
    const ints = (register: number, length = count): Int32Array =>
      new Int32Array(buffer, registers[register] >>> 0, length);
    const signs = (register: number): Int8Array =>
      new Int8Array(buffer, registers[register] >>> 0, count);
    const flags = (register: number): Uint8Array =>
      new Uint8Array(buffer, registers[register] >>> 0, count);
    registers[layout.POOL_END] = capacities[POOL];
    this.capacities = capacities;
    this.kernel = kernel;
    this.registers = registers;
    this.values = new Int8Array(buffer, layout.VALUES_ADDRESS, 2 * count);
    this.levels = ints(layout.LEVELS);
    this.reasons = ints(layout.REASONS);
    this.trail = ints(layout.TRAIL);
    this.levelStarts = ints(layout.LEVEL_STARTS);
    this.assumedAt = ints(layout.ASSUMED_AT);
    this.assumptions = ints(layout.ASSUMPTIONS, capacities[ASSUMPTIONS]);
    this.phases = flags(layout.PHASES);
    this.forced = signs(layout.FORCED);
    this.targets = signs(layout.TARGETS);
    this.best = signs(layout.BEST);
    this.frozen = flags(layout.FROZEN);
    this.marks = flags(layout.MARKS);
    this.learnt = ints(layout.LEARNT_LITERALS);
    this.seen = ints(layout.SEEN);
    this.words = ints(layout.WORDS, capacities[WORDS]);
    this.lists = ints(layout.LISTS, 2 * layout.STRIDE * count);
    this.pool = ints(layout.POOL, capacities[POOL]);
  }
}
