import {
  definePlugin,
  type InputFile,
  type OptionSchemas,
  type OptionsOf,
  type Plugin,
  type Problem,
  type Task,
} from '@pincer/core';
import { type ClauseDialect, readClauses } from './clauses/read-clauses.js';
import { COUPLERS, ENCODINGS, type Format, type GraphFormat } from './formats.js';
import { type GraphChoices, readGraphProblem } from './graphs/graph-problem.js';
import { Lookahead } from './input/bytes.js';
import { formatByExtension, hasHardMark, hasOnlyNamesInC, layoutOf } from './input/detect.js';
import { type Head, readHead } from './input/head.js';
import { readText } from './input/text.js';
import { readPseudoBoolean } from './pseudo-boolean/read.js';

function dialectOf(head: Head, format: Format, file: InputFile): ClauseDialect {
  const layout = layoutOf(head);
  if (layout && layout !== 'clauses') file.fail(`the file holds a graph, not ${format} clauses`);
  let headless: ClauseDialect['headless'] = 'weighted';
  if (!hasHardMark(head)) {
    if (format === 'cnf' || format === 'sat') headless = 'unweighted';
    else if (!file.isFormatGiven && file.extension === 'cnf') headless = 'doubtful';
  }
  return { allHard: format === 'sat', headless, preamble: head.preamble };
}

type Reader<Name extends Format, Options> = (
  format: Name,
  file: InputFile,
  input: Lookahead,
  head: Head,
  options: Options,
) => Task<Problem>;

const clauses: Reader<Format, object> = (format, file, input, head) =>
  readClauses(input, dialectOf(head, format, file), file);

const rows: Reader<Format, object> = (_, file, input) => readPseudoBoolean(input, file);

const graph: Reader<GraphFormat, GraphChoices> = function* (format, file, input, head, options) {
  const { name, extension, isFormatGiven } = file;
  if (!isFormatGiven && !formatByExtension(name) && hasOnlyNamesInC(head)) {
    file.warn('the lines all start with "c", and are read as edges, not as comments');
  }
  const reading = { format, extension, place: file };
  return yield* readGraphProblem(yield* readText(input), head, reading, {
    ...options,
    isFormatGiven,
  });
};

/** These share extensions and layouts, so none claims a file: `detectFormat` tells them apart. */
function defineFormat<Name extends Format, const Schemas extends OptionSchemas>(
  name: Name,
  summary: string,
  reader: Reader<Name, OptionsOf<Schemas>>,
  options?: Schemas,
): Plugin<'format'> {
  return definePlugin<'format', Schemas>({
    name,
    contract: 'format',
    summary,
    options,
    create: (chosen) => ({
      *read(file) {
        const input = new Lookahead(file.bytes);
        return yield* reader(name, file, input, yield* readHead(input), chosen);
      },
    }),
  });
}

const SUM_OPTIONS = {
  couplers: {
    type: 'choice',
    choices: COUPLERS,
    help: "How often an entry off the diagonal counts. Without it, the file's signs decide.",
  },
  maximize: { type: 'boolean', help: 'Seek the greatest value.' },
} as const;

/** The built-in file formats. */
export const plugins: readonly Plugin[] = [
  defineFormat('wcnf', 'Hard and weighted soft clauses, in the new or the old layout.', clauses),
  defineFormat('cnf', 'DIMACS clauses, each soft and of weight 1.', clauses),
  defineFormat('sat', 'DIMACS clauses, all hard.', clauses),
  defineFormat('maxcut', 'A graph, for its greatest cut.', graph),
  defineFormat('dicut', 'A directed graph, for its greatest directed cut.', graph),
  defineFormat('qubo', 'A quadratic function of zeros and ones.', graph, SUM_OPTIONS),
  defineFormat('ising', 'The fields and couplers of spins.', graph, SUM_OPTIONS),
  defineFormat('hamiltonian', 'A graph, for a cycle through every vertex.', graph, {
    encoding: {
      type: 'choice',
      choices: ENCODINGS,
      help: 'How the cycle becomes clauses. Without it, successor.',
    },
  }),
  defineFormat('opb', 'Pseudo-Boolean rows, with an objective or none.', rows),
  defineFormat('wbo', 'Hard and weighted soft pseudo-Boolean rows.', rows),
];
