import { derivedView, type Job, type JobUpdate, type RunEvent } from '@pincer/core';
import type { Subscriber } from 'rxjs';
import { encode } from './codec.js';
import { hashOf } from './protocol.js';

const hashOfFormula = derivedView((formula) => hashOf(encode(formula)));

/** A job, as its coordinator follows it. */
export class Ticket {
  /** Its id on the server. A job that the server lost is sent again under a new one. */
  id: string | undefined;
  /** The worker that has it, once one does. */
  worker: string | undefined;
  /** BullMQ has it, so the server can be asked after it. */
  isQueued = false;
  timesLost = 0;
  /** How many ticks in a row the server has not known it. */
  timesMissed = 0;
  /** The latest update of each type, for a worker that takes the job later. */
  readonly latest = new Map<JobUpdate['type'], JobUpdate>();
  readonly hash: string;
  readonly body: string;

  constructor(
    readonly job: Job,
    readonly subscriber: Subscriber<RunEvent>,
  ) {
    this.hash = hashOfFormula(job.formula);
    const hasStructure = (job.formula.structure ?? job.formula.implied) && true;
    // Lemmas are too many, and each worth too little, to send over a network.
    const { sharesLemmas: _, ...sent } = job;
    this.body = encode({ ...sent, formula: this.hash, hasStructure });
  }
}
