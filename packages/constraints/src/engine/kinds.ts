import { type ConstraintKind, type GlobalConstraint, PincerError, type Task } from '@pincer/core';
import { postAllDifferent } from '../all-different/post.js';
import type { Engine } from './engine.js';

type Kind = GlobalConstraint['kind'];

/** Adds all of a formula's constraints of one kind, as clauses, rows and propagators. */
type Post<Name extends Kind> = (
  engine: Engine,
  constraints: readonly Extract<GlobalConstraint, { kind: Name }>[],
) => Task;

const POSTS: { readonly [Name in Kind]?: Post<Name> } = {
  'all-different': postAllDifferent,
};

/** What a plugin that searches with the engine `understands`. */
export const ENGINE_KINDS: readonly ConstraintKind[] = [
  'linear',
  ...(Object.keys(POSTS) as Kind[]),
];

export function* postGlobals(engine: Engine, globals: readonly GlobalConstraint[]): Task {
  for (const kind of new Set(globals.map((constraint) => constraint.kind))) {
    const post = POSTS[kind] as Post<Kind> | undefined;
    if (!post) throw new PincerError('usage', `No propagator is known for ${kind}.`);
    yield* post(
      engine,
      globals.filter((constraint) => constraint.kind === kind),
    );
  }
}
