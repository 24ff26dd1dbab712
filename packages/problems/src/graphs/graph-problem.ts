import type { Problem, Task } from '@pincer/core';
import type { Couplers, Encoding } from '../formats.js';
import { hamiltonianProblem } from '../hamiltonian/problem.js';
import type { Head } from '../input/head.js';
import { fail } from '../input/place.js';
import { withReadAs } from '../origin.js';
import { doubleCouplers, offsetOf, signsOf } from '../quadratic/conventions.js';
import { quadraticProblem } from '../quadratic/reduce.js';
import type { Reading } from './line-reader.js';
import { type GraphFile, readGraph } from './read-graph.js';
import { warnOfLookalikes } from './vertex-names.js';

export interface GraphChoices {
  readonly isFormatGiven?: boolean;
  readonly encoding?: Encoding;
  readonly couplers?: Couplers;
  readonly maximize?: boolean;
}

/** With no word from the user: the file's own signs, and failing those the way of Biq Mac. */
function couplersOf({ graph, couplers }: GraphFile, head: Head, reading: Reading): Couplers {
  if (reading.format === 'ising') return 'once';
  const signed = couplers ?? signsOf(head.preamble)?.couplers;
  if (signed) return signed;
  const matters = graph.weights.some((weight, i) => weight !== 0 && graph.from[i] !== graph.to[i]);
  if (matters && reading.extension !== 'sparse' && reading.extension !== 'qs') {
    reading.place.warn(
      'an entry off the diagonal counts twice, as in Biq Mac; ' +
        'give --couplers once if it counts once, as in dimod, or --couplers twice to confirm',
    );
  }
  return 'twice';
}

/** The problem that a file of a graph, a matrix or quadratic terms states. */
export function* readGraphProblem(
  text: string,
  head: Head,
  reading: Reading,
  choices: GraphChoices,
): Task<Problem> {
  const { format, place } = reading;
  const signs = signsOf(head.preamble);
  const isSum = format === 'qubo' || format === 'ising';
  if (isSum && signs && signs.kind !== format) {
    fail(`its ${signs.tool} header makes this file ${signs.kind}, so it is not read as ${format}`);
  }
  const file = yield* readGraph(text, head, reading);
  const { graph, layout } = file;
  place.line = 1;
  yield* warnOfLookalikes(graph, place);
  if (isSum) {
    const couplers = choices.couplers ?? couplersOf(file, head, reading);
    if (couplers === 'twice') doubleCouplers(graph);
    const goal = { maximize: choices.maximize, offset: offsetOf(text) };
    const size = { variables: graph.vertexCount, entries: graph.edgeCount };
    const problem = yield* quadraticProblem(format, graph, goal);
    return withReadAs(problem, { layout: signs?.tool ?? layout, size, couplers });
  }
  const hasLoop = graph.weights.some((_, edge) => graph.from[edge] === graph.to[edge]);
  if (hasLoop && !choices.isFormatGiven && format === 'maxcut') {
    place.warn(
      'loops never count in a cut; if they are linear terms, give the format as qubo or ising',
    );
  }
  const size = { vertices: graph.vertexCount, edges: graph.edgeCount };
  const problem = yield* format === 'hamiltonian'
    ? hamiltonianProblem(graph, choices.encoding)
    : quadraticProblem(format, graph);
  return withReadAs(problem, { layout, size });
}
