import type { GlobalConstraint, Task } from '@pincer/core';
import { postAllDifferent } from '../all-different/post.js';
import { postCircuit } from '../circuit/post.js';
import { postCumulative } from '../cumulative/post.js';
import { postNoOverlap } from '../no-overlap/post.js';
import type { Engine } from './engine.js';

type Kind = GlobalConstraint['kind'];

/** Adds all of a formula's constraints of one kind, as clauses, rows and propagators. */
type Post<Name extends Kind> = (
  engine: Engine,
  constraints: readonly Extract<GlobalConstraint, { kind: Name }>[],
) => Task;

const POSTS: { readonly [Name in Kind]: Post<Name> } = {
  'all-different': postAllDifferent,
  'no-overlap': postNoOverlap,
  cumulative: postCumulative,
  circuit: postCircuit,
};

export function* postGlobals(engine: Engine, globals: readonly GlobalConstraint[]): Task {
  for (const kind of new Set(globals.map((constraint) => constraint.kind))) {
    const post = POSTS[kind] as Post<Kind>;
    yield* post(
      engine,
      globals.filter((constraint) => constraint.kind === kind),
    );
  }
}
