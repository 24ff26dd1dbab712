import { fromDimacs, type Task, withRoom } from '@pincer/core';
import type { Lookahead } from '../input/bytes.js';
import { parseCount } from '../input/counts.js';
import { fail, type Place } from '../input/place.js';
import { eachAsciiChunk } from '../input/text.js';
import { LIMITS } from '../limits.js';
import { type ReadAs, type TracedProblem, withReadAs } from '../origin.js';
import { isLess, isNegative, parseWeight, quote, type Weight } from '../weight.js';
import { clauseProblem } from './clause-problem.js';
import { ClauseCollector, type ExactClauses } from './exact-clauses.js';
import { readObjectiveNote } from './objective-note.js';
import { PlaceRecorder } from './places.js';
import { ClauseScanner, isBlank, type TokenSink } from './scan-clauses.js';

export interface ClauseDialect {
  readonly allHard: boolean;
  /** How to read a file with no `p` line. `doubtful` is weighted, against the file's name. */
  readonly headless: 'weighted' | 'unweighted' | 'doubtful';
  /** The comments before the first clause. */
  readonly preamble: string;
}

interface Header {
  readonly line: number;
  /** A bare `p cnf` has neither count. */
  readonly variables?: number;
  readonly clauses?: number;
}

const HEADER_FORMS = '"p cnf VARIABLES CLAUSES" or "p wcnf VARIABLES CLAUSES [TOP]"';
const NO_HEADER = 'there is no "p cnf" line, so the first number of each clause';

class ClauseReader implements TokenSink {
  wantsLine = false;
  readonly places = new PlaceRecorder();
  private readonly collector = new ClauseCollector();
  private header: Header | undefined;
  private headerWords: string[] = [];
  private top: Weight | undefined;
  private isWeighted: boolean;
  /** SATLIB's closing `%` has been seen. */
  private isClosed = false;
  private clauseCount = 0;
  private inClause = false;
  private clauseLine = 0;
  /** Of the clause being read, and `undefined` if it is hard. */
  private weight: Weight | undefined;
  private literals: Int32Array = new Int32Array(64);
  private length = 0;

  constructor(
    private readonly dialect: ClauseDialect,
    private readonly place: Place,
  ) {
    this.isWeighted = dialect.headless !== 'unweighted';
  }

  integer(value: number): void {
    if (!this.inClause) {
      if (this.isClosed && value === 0) return;
      this.beginClause(this.isWeighted ? value : 1);
      if (this.isWeighted) return;
    }
    if (value === 0) this.endClause();
    else this.addLiteral(value);
  }

  word(text: string): void {
    if (text.length > LIMITS.numberLength) {
      fail(`${quote(text)} passes the limit of ${LIMITS.numberLength} characters in a number`);
    }
    if (this.wantsLine) this.addHeaderWord(text);
    else if (this.inClause) this.literalWord(text);
    else if (text === 'h' || text === 'H') this.beginHard();
    else if (text === 'p' || text === 'P') this.beginHeader();
    else if (text === '%') this.isClosed = true;
    else if (this.isWeighted) this.beginClause(this.readWeight(text));
    else this.literalWord(text);
  }

  endLine(): void {
    this.wantsLine = false;
    const [form = '', variables, clauses, top] = this.headerWords;
    this.isWeighted = form.toLowerCase() === 'wcnf';
    const isPlain = form.toLowerCase() === 'cnf' && top === undefined;
    const hasOneCount = variables !== undefined && clauses === undefined;
    if (hasOneCount || !(this.isWeighted || isPlain)) fail(`the header must be ${HEADER_FORMS}`);
    this.header = { line: this.place.line };
    if (variables === undefined) return;
    this.header = {
      ...this.header,
      variables: parseCount(variables, 'variables', LIMITS.variables),
      clauses: parseCount(clauses, 'clauses', LIMITS.literals),
    };
    if (top !== undefined) this.top = this.readWeight(top, 'top weight');
  }

  get readAs(): ReadAs {
    const weighted = this.header ? 'WCNF with a header' : 'WCNF';
    const plain = this.dialect.allHard ? 'CNF, all hard' : 'CNF, all soft';
    const size = { variables: this.collector.builder.variableCount, clauses: this.clauseCount };
    return { layout: this.isWeighted ? weighted : plain, size };
  }

  finish(): ExactClauses {
    const { header, place, collector } = this;
    if (this.inClause) {
      if (this.length === 0 || header?.clauses !== this.clauseCount + 1) {
        place.fail('the last clause lacks its 0: the file looks cut off', this.clauseLine);
      }
      this.endClause();
      this.places.obstacle ??= 'its last clause lacks the 0';
    }
    if (this.dialect.allHard && this.isWeighted) this.places.obstacle ??= 'it is WCNF, read as sat';
    if (header) this.compareCounts(header);
    else if (this.clauseCount > 0 && this.dialect.headless !== 'weighted') {
      place.warn(`${NO_HEADER} is read as ${this.isWeighted ? 'its weight' : 'a literal'}`, 1);
    }
    if (this.clauseCount === 0) {
      const hasOnlyComments = !header && /\S/.test(this.dialect.preamble);
      place.warn(`there are no clauses${hasOnlyComments ? ': every line is a comment' : ''}`, 1);
    }
    Object.assign(collector, readObjectiveNote(this.dialect.preamble));
    return collector.finish();
  }

  private compareCounts({ line, variables, clauses }: Header): void {
    if (variables === undefined) return;
    const { builder } = this.collector;
    if (builder.variableCount > variables) {
      const found = `variable ${builder.variableCount} is used`;
      this.place.warn(`the header gives ${variables} variables, but ${found}`, line);
    }
    if (this.clauseCount !== clauses) {
      const found = `the file has ${this.clauseCount}`;
      this.place.warn(`the header gives ${clauses} clauses, but ${found}`, line);
    }
    builder.ensureVariables(variables);
  }

  private readWeight(text: string, role?: string): Weight {
    if (!/^\d+$/.test(text))
      this.places.obstacle ??= `the weight ${quote(text)} is not plain digits`;
    return parseWeight(text, role);
  }

  private beginHeader(): void {
    if (this.header) fail(`a second header; the first is on line ${this.header.line}`);
    if (this.clauseCount > 0) fail('the header must come before the clauses');
    this.wantsLine = true;
  }

  private addHeaderWord(text: string): void {
    if (this.headerWords.push(text) > 4) fail(`the header must be ${HEADER_FORMS}`);
  }

  private beginHard(): void {
    if (!this.isWeighted) fail('"h" marks a hard clause in WCNF, but this file is plain CNF');
    this.beginClause(undefined);
  }

  private beginClause(weight: Weight | undefined): void {
    if (this.isClosed) fail('a clause follows the closing "%"');
    if (!this.header && this.dialect.headless === 'doubtful' && isNegative(weight ?? 0)) {
      fail(`${NO_HEADER} may be a literal or a weight: give the format as cnf or wcnf`);
    }
    const { top } = this;
    const reachesTop = weight !== undefined && top !== undefined && !isLess(weight, top);
    this.weight = reachesTop || this.dialect.allHard ? undefined : weight;
    this.inClause = true;
    this.clauseLine = this.place.line;
    this.length = 0;
  }

  private literalWord(text: string): void {
    if (/^[+-]?0*[1-9]\d*$/.test(text)) {
      this.integer(Number(text));
    } else if (this.inClause && /^[hp%]$/i.test(text)) {
      fail(`the clause that starts on line ${this.clauseLine} lacks its 0 before ${quote(text)}`);
    } else {
      fail(`${quote(text)} is not a literal, which is a whole number such as 3 or -3`);
    }
  }

  private addLiteral(signed: number): void {
    if (Math.abs(signed) > LIMITS.variables) {
      fail(`variable ${Math.abs(signed)} passes the limit of ${LIMITS.variables} variables`);
    }
    if (this.length === this.literals.length) {
      if (this.length >= LIMITS.literals) fail(`the limit is ${LIMITS.literals} literals`);
      this.literals = withRoom(this.literals, this.length + 1);
    }
    this.literals[this.length++] = fromDimacs(signed);
  }

  private endClause(): void {
    const { collector, places, literals, length, weight } = this;
    if (weight === undefined) {
      collector.builder.addHard(literals, length);
      places.noteHard();
    } else {
      const { softCount } = collector.builder;
      collector.addSoft(literals, weight, length);
      places.noteSoft(literals, length, weight, collector.builder.softCount > softCount);
    }
    this.inClause = false;
    this.clauseCount++;
  }
}

export function* readClauses(
  text: Lookahead,
  dialect: ClauseDialect,
  place: Place,
): Task<TracedProblem> {
  const reader = new ClauseReader(dialect, place);
  const scanner = new ClauseScanner(reader, place);
  yield* eachAsciiChunk(text, isBlank, (chunk) => scanner.scan(chunk));
  const problem = withReadAs(yield* clauseProblem(reader.finish()), reader.readAs);
  const origin = { ...problem.origin, places: reader.places.finish(dialect.allHard) };
  return { ...problem, origin };
}
