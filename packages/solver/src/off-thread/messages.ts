import type { Assignment, ErrorCode } from '@pincer/core';
import type { Outcome } from '../model/outcome.js';
import type { Reference, SavedExpression } from '../model/saved/format.js';
import type { Section } from '../model/saved/read.js';
import type { Request } from '../model/search/ask.js';
import type { Controls } from '../model/search/controls.js';

/** Either end of the channel to a thread. */
export interface Port<Sent, Received> {
  send(message: Sent): void;
  listen(receive: (message: Received) => void): void;
}

/** The caller's end. */
export interface Thread extends Port<ToThread, FromThread> {
  /** It could not load, or it crashed. */
  onLoss(lose: (reason: string) => void): void;
  /** Whether it keeps the process alive. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

/** The lists of an expression, or part of each. */
export type Lists = Pick<SavedExpression, 'of' | 'weights' | 'from' | 'to'>;

/** A change to the thread's copy of a model. */
export type Change =
  | { readonly type: 'add'; readonly section: Section; readonly items: readonly unknown[] }
  /** The start of the lists of the next expression, which is too long for one message. */
  | { readonly type: 'part'; readonly lists: Lists }
  /** By their places in the lists so far. */
  | { readonly type: 'remove'; readonly requirements: Int32Array; readonly goals: Int32Array }
  | { readonly type: 'forget' };

export interface Call {
  readonly call: number;
  readonly statedCount: number;
  readonly controls: Omit<Controls, 'signal'>;
  /** The wall clock at the call, so that sending and starting count against the time limit. */
  readonly calledAt: number;
  readonly isStopped: boolean;
  readonly start: Assignment | readonly Reference[];
  readonly best?: Omit<NonNullable<Request['best']>, 'distinct'> & {
    readonly distinct?: readonly Reference[];
  };
}

export type ToThread =
  | ((Change | ({ readonly type: 'ask' } & Call)) & { readonly model: number })
  | { readonly type: 'stop'; readonly call: number };

/** An error loses its class between threads, so it travels as its parts. */
export type FromThread = { readonly call: number } & (
  | { readonly type: 'progress'; readonly outcome: Outcome }
  | { readonly type: 'done'; readonly outcomes: Outcome[] }
  | { readonly type: 'error'; readonly code: ErrorCode; readonly message: string }
);
