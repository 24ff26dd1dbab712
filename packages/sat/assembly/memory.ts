// Views of the solver's memory. An array is its address, so an access is one unchecked load.
import { VALUES_ADDRESS, WORK } from '../src/kernel/layout';

@unmanaged
export class Ints {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((index as usize) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((index as usize) << 2), value);
  }
}

@unmanaged
export class Bytes {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i8>(changetype<usize>(this) + (index as usize));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i8>(changetype<usize>(this) + (index as usize), value);
  }
}

@unmanaged
export class Doubles {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((index as usize) << 3));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((index as usize) << 3), value);
  }
}

export const registers = changetype<Ints>(0);
export const doubleRegisters = changetype<Doubles>(0);

export function ints(register: i32): Ints {
  return changetype<Ints>(registers[register]);
}

export function bytes(register: i32): Bytes {
  return changetype<Bytes>(registers[register]);
}

export function doubles(register: i32): Doubles {
  return changetype<Doubles>(registers[register]);
}

/** 1 for true, −1 for false and 0 for unassigned. */
export function truthOf(literal: i32): i32 {
  return load<i8>(literal, VALUES_ADDRESS);
}

/** A literal and its negation are neighbours, so one store sets both. */
export function makeTrue(literal: i32): void {
  store<u16>(literal & ~1, 0xff01ff >> ((~literal & 1) << 3), VALUES_ADDRESS);
}

export function unassign(literal: i32): void {
  store<u16>(literal & ~1, 0, VALUES_ADDRESS);
}

export function negate(literal: i32): i32 {
  return literal ^ 1;
}

export function variableOf(literal: i32): i32 {
  return literal >> 1;
}

export function isAssigned(variable: i32): bool {
  return truthOf(variable << 1) !== 0;
}

export function charge(work: i32): void {
  registers[WORK] += work;
}
