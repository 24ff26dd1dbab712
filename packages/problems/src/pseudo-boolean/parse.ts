import { literalOf, Meter, type Task } from '@pincer/core';
import { parseCount } from '../input/counts.js';
import { fail, type Place } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { add, isNegative, opposite, parseWeight, quote, type Weight } from '../weight.js';
import { type Polynomial, type Relation, Statements } from './statements.js';

/** In turn: a line end, a sign, a number, a keyword, a literal, a weight, a relation, any other. */
const TOKEN =
  /(\r\n?|\n)|([+-])|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(min|max|soft)[^\S\r\n]*:|(~?[\p{L}_][^\s;*+<>=~:≤≥-]*)|\[([^\]\r\n]*)\]|([<>]=|=|≤|≥)|\S/giu;
const TOKEN_WORK = 30;
const LINE_REST = /[^\r\n]*/y;
const RELATIONS: Readonly<Record<string, Relation>> = { '≤': '<=', '≥': '>=' };
const OFFSET_NOTE = /^\s*pincer\s+objective\s+offset:\s*(\S+)/i;

/** One statement, from its first token to its semicolon. */
class Statement implements Polynomial {
  readonly factors: number[] = [];
  readonly coefficients: Weight[] = [];
  keyword: string | undefined;
  weight: Weight | undefined;
  relation: Relation | undefined;
  /** The sum of the terms without a variable, on the left and on the right. */
  constant: Weight = 0;
  degree: Weight | undefined;

  constructor(readonly line: number) {}
}

/** Reads the Pseudo-Boolean Competition's OPB and WBO. */
export class PseudoBooleanParser {
  private readonly statements = new Statements();
  private readonly variables = new Map<string, number>();
  private readonly products = new Map<string, number>();
  private statement: Statement | undefined;
  private hasObjective = false;
  private termCount = 0;
  // The term that is being read.
  private sign = 0;
  private coefficient: Weight | undefined;
  private readonly literals: number[] = [];

  constructor(private readonly place: Place) {}

  *read(text: string): Task<Statements> {
    yield* this.scan(text);
    if (this.statement) {
      this.place.fail('the last statement has no ";": the file looks cut off', this.statement.line);
    }
    const { declared, inequalities } = this.statements;
    if (declared.constraints !== undefined && declared.constraints !== inequalities.length) {
      const counts = `${declared.constraints} constraints, but the file has ${inequalities.length}`;
      this.place.warn(`the header declares ${counts}`, 1);
    }
    return this.statements;
  }

  private *scan(text: string): Task {
    const meter = new Meter();
    let isInComment = false;
    let isLineStart = true;
    for (const match of text.matchAll(TOKEN)) {
      if (match[1]) {
        this.place.line++;
        isInComment = false;
      } else if (!isInComment && match[0] === '*' && (isLineStart || !this.statement)) {
        LINE_REST.lastIndex = match.index + 1;
        this.readComment(LINE_REST.exec(text)?.[0] ?? '');
        isInComment = true;
      } else if (!isInComment) this.readToken(match);
      isLineStart = match[1] !== undefined;
      if (meter.add(TOKEN_WORK)) yield meter.take();
    }
  }

  private readComment(text: string): void {
    const { statements } = this;
    const [, variables, constraints] =
      /#variable=\s*(\d+)\s+#constraint=\s*(\d+)/i.exec(text) ?? [];
    if (variables && statements.declared.variables === undefined) {
      statements.declared = {
        variables: parseCount(variables, 'variables', LIMITS.variables),
        constraints: Number(constraints),
      };
    }
    const offset = OFFSET_NOTE.exec(text)?.[1];
    if (offset) statements.offset = add(statements.offset, parseWeight(offset, 'offset'));
  }

  private readToken(match: RegExpExecArray): void {
    const [token, , sign, number, keyword, literal, weight, relation] = match;
    const isFirst = !this.statement;
    this.statement ??= new Statement(this.place.line);
    const { statement } = this;
    const unexpected = (): never => {
      const advice = statement.degree === undefined ? '' : ': is a ";" missing before it?';
      return fail(`${quote(token)} is out of place${advice}`);
    };
    if (token.length > LIMITS.numberLength) fail(`${quote(token)} is too long`);
    if (token === ';') this.endStatement(statement);
    else if (statement.degree !== undefined) unexpected();
    else if (sign) {
      if (this.coefficient !== undefined || this.literals.length > 0) this.endTerm(statement);
      this.sign = (this.sign || 1) * (sign === '-' ? -1 : 1);
    } else if (number) {
      if (this.literals.length > 0) this.endTerm(statement);
      if (this.coefficient !== undefined) unexpected();
      this.coefficient = parseWeight(number, 'coefficient');
      if (statement.relation) statement.degree = this.takeCoefficient();
    } else if (literal && !statement.relation) this.literals.push(this.literalNamed(literal));
    else if (keyword && isFirst) statement.keyword = keyword.toLowerCase();
    else if (weight !== undefined && isFirst) statement.weight = parseWeight(weight.trim());
    else if (relation && !statement.relation && !statement.keyword) {
      this.endTerm(statement);
      statement.relation = RELATIONS[relation] ?? relation;
    } else if (token !== '*') unexpected();
  }

  private literalNamed(word: string): number {
    const name = word[0] === '~' ? word.slice(1) : word;
    let variable = this.variables.get(name);
    if (variable === undefined) {
      variable = this.statements.names.push(name) - 1;
      if (variable >= LIMITS.names) fail(`the variables pass the limit of ${LIMITS.names}`);
      this.variables.set(name, variable);
    }
    return literalOf(variable, word[0] === '~');
  }

  private takeCoefficient(): Weight {
    const { sign, coefficient = 1 } = this;
    this.sign = 0;
    this.coefficient = undefined;
    return sign < 0 ? opposite(coefficient) : coefficient;
  }

  private endTerm(statement: Statement): void {
    const { literals } = this;
    if (literals.length > 0) {
      if (++this.termCount > LIMITS.edges) fail(`the terms pass the limit of ${LIMITS.edges}`);
      statement.factors.push(literals.length === 1 ? literals[0] : ~this.productOf(literals));
      statement.coefficients.push(this.takeCoefficient());
      literals.length = 0;
    } else if (this.coefficient !== undefined) {
      statement.constant = add(statement.constant, this.takeCoefficient());
    } else if (this.sign !== 0) fail('a sign has no term after it');
  }

  private productOf(literals: readonly number[]): number {
    const sorted = [...new Set(literals)].sort((left, right) => left - right);
    const index = this.products.get(sorted.join()) ?? this.statements.products.push(sorted) - 1;
    this.products.set(sorted.join(), index);
    return index;
  }

  private endStatement(statement: Statement): void {
    const { statements } = this;
    const isBare = this.coefficient === undefined;
    this.endTerm(statement);
    this.statement = undefined;
    const { factors, coefficients, keyword, relation, weight, constant, line } = statement;
    if (keyword) {
      if (this.hasObjective) fail('a file has only one of "min:", "max:" and "soft:"');
      this.hasObjective = true;
      if (keyword === 'soft') {
        if (factors.length > 0) fail('"soft:" takes a top cost, or nothing');
        statements.top = isBare ? undefined : constant;
      } else {
        statements.objective = { factors, coefficients };
        statements.offset = add(statements.offset, constant);
        statements.sense = keyword === 'min' ? 'minimize' : 'maximize';
      }
    } else if (relation && statement.degree !== undefined) {
      if (weight !== undefined && isNegative(weight))
        fail("a soft row's weight cannot be negative");
      const degree = add(statement.degree, opposite(constant));
      statements.inequalities.push({ factors, coefficients, relation, degree, weight, line });
    } else if (relation || factors.length > 0 || weight !== undefined || !isBare) {
      fail('a row needs one of >=, = and <=, and then a number');
    }
  }
}
