import { appendFileSync, existsSync, readFileSync, truncateSync } from 'node:fs';
import { PincerError } from '@pincer/core';
import { z } from 'zod';
import { fileError } from '../io/file-error.js';
import { isFigure } from './figures.js';

const VERSION = 1;
const LINE_START = '{"version":';

const figure = z.string().refine(isFigure, 'expected a decimal number').nullable();

/** All that decides a run. Two runs with the same values are the same run. */
const identitySchema = z.object({
  file: z.string(),
  format: z.string().nullable(),
  encoding: z.string().nullable(),
  couplers: z.string().optional(),
  maximize: z.boolean().optional(),
  /** A pipeline's text, `default`, or an outside solver's argument list as JSON. */
  solver: z.string(),
  seed: z.number(),
  timeLimit: z.number().nullable(),
  workLimit: z.number().nullable(),
  threads: z.number().nullable(),
});

const stageSchema = z.object({
  name: z.string(),
  outcome: z.string(),
  seconds: z.number(),
  work: z.number(),
  metrics: z.record(z.string(), z.number()),
});

/** The optional keys may be missing from any line, so adding one needs no new version. */
const measurementSchema = z.object({
  status: z.enum(['optimal', 'feasible', 'infeasible', 'unknown', 'error']),
  sense: z.enum(['minimize', 'maximize']).nullable(),
  /** Recomputed from the solution, never the solver's own claim, unless `unchecked`. */
  objective: figure,
  bound: figure,
  seconds: z.number(),
  /** Why the run failed, or why its solution did not pass the check. */
  fault: z.string().optional(),
  pipeline: z.string().optional(),
  foundBy: z.string().optional(),
  provedBy: z.string().optional(),
  /** A SAT solver said "satisfiable", and showed no solution. */
  unchecked: z.boolean().optional(),
  work: z.number().optional(),
  stages: z.array(stageSchema).optional(),
  /** The seconds and the objective of its improving solutions. */
  trace: z.array(z.tuple([z.number(), z.number()])).optional(),
});

const runSchema = z.object({ ...identitySchema.shape, ...measurementSchema.shape });

export type Identity = z.infer<typeof identitySchema>;
export type Measurement = z.infer<typeof measurementSchema>;
export type Run = Identity & Measurement;

function keyOf(identity: Identity): string {
  return JSON.stringify(identitySchema.keyof().options.map((name) => identity[name]));
}

function parseLine(line: string, place: string): Run {
  const refuse = (cause: string): never => {
    throw new PincerError('input', `${place}: ${cause}.`);
  };
  let data: { version?: unknown } | null = null;
  try {
    data = JSON.parse(line);
  } catch {
    refuse('this is not a line of benchmark results');
  }
  if (data?.version !== VERSION) refuse(`expected benchmark results of version ${VERSION}`);
  const { data: run, error } = runSchema.safeParse(data);
  return run ?? refuse(`${error?.issues[0].path.join('.')}: ${error?.issues[0].message}`);
}

/** The finished runs, one JSON line each. With no path they are kept in memory alone. */
export class ResultsFile {
  private readonly runs = new Map<string, Run>();

  constructor(private readonly path: string | undefined) {
    if (path === undefined || !existsSync(path)) return;
    try {
      this.load(path);
    } catch (error) {
      throw fileError('read', path, error);
    }
  }

  find(identity: Identity): Run | undefined {
    return this.runs.get(keyOf(identity));
  }

  add(run: Run): void {
    this.runs.set(keyOf(run), run);
    if (this.path === undefined) return;
    try {
      appendFileSync(this.path, `${JSON.stringify({ version: VERSION, ...run })}\n`);
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }

  private load(path: string): void {
    const bytes = readFileSync(path);
    const lines = bytes.toString().split('\n');
    const tail = lines.at(-1) ?? '';
    // A kill can leave half a line. Anything else there is someone's data, and is not cut off.
    const isOurs = tail.startsWith(LINE_START) || LINE_START.startsWith(tail);
    for (const [i, line] of (isOurs ? lines.slice(0, -1) : lines).entries()) {
      if (line.trim() === '') continue;
      const run = parseLine(line, `${path}:${i + 1}`);
      this.runs.set(keyOf(run), run);
    }
    if (!isOurs) appendFileSync(path, '\n');
    else if (tail !== '') truncateSync(path, bytes.lastIndexOf('\n') + 1);
  }
}
