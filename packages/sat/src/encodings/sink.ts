/** Where an encoding writes. Variables and literals are those of `@pincer/core`. */
export interface ClauseSink {
  /** Returns a variable that no clause has used so far. */
  addVariable(): number;
  /** The sink must copy what it keeps. An empty clause is a contradiction. */
  addClause(literals: readonly number[]): void;
}
