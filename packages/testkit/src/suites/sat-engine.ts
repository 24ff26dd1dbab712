import {
  completeTask,
  createRandom,
  createServices,
  literalOf,
  negate,
  type Random,
  type SatEngine,
  type SatLimits,
  type SatSession,
  type SatTracer,
  variableOf,
} from '@pincer/core';
import { type Check, ensure, type Subject } from '../subject.js';
import { onCase } from '../trial.js';

const MOST_VARIABLES = 9;
const CALLS = 8;
/** A call that is broken off this often on nine variables makes no progress. */
const MOST_RETRIES = 10_000;

type Clause = readonly number[];

function hasModel(clauses: readonly Clause[], assumptions: Clause): boolean {
  for (let bits = 0; bits < 2 ** MOST_VARIABLES; bits++) {
    const holds = (literal: number): boolean =>
      literal === literalOf(variableOf(literal), ((bits >> variableOf(literal)) & 1) === 0);
    if (assumptions.every(holds) && clauses.every((clause) => clause.some(holds))) return true;
  }
  return false;
}

/** Whether unit propagation finds a conflict once these literals are true. */
function propagatesToConflict(clauses: readonly Clause[], literals: Clause): boolean {
  const trail = new Set(literals);
  if (literals.some((literal) => trail.has(negate(literal)))) return true;
  for (let size = -1; size < trail.size; ) {
    size = trail.size;
    for (const clause of clauses) {
      const open = new Set(clause.filter((literal) => !trail.has(negate(literal))));
      if (open.size === 0) return true;
      if (open.size === 1) trail.add([...open][0]);
    }
  }
  return false;
}

/** A session beside a plain copy of its clauses. */
class Trial {
  readonly clauses: Clause[] = [];
  private readonly learnt: Clause[] = [];
  private variables = 3;

  constructor(readonly random: Random) {}

  readonly tracer: SatTracer = {
    onLearn: (literals, size) => {
      const clause = [...literals.subarray(0, size)];
      ensure(this.refutes(clause.map(negate)), `propagation does not give the lemma [${clause}]`);
      this.learnt.push(clause);
    },
  };

  refutes(literals: Clause): boolean {
    return propagatesToConflict([...this.clauses, ...this.learnt], literals);
  }

  draw(length: number): number[] {
    return Array.from({ length }, () => this.random.below(2 * this.variables));
  }

  grow(session: SatSession): void {
    const { random } = this;
    this.variables = Math.min(MOST_VARIABLES, this.variables + random.below(4));
    for (let count = random.below(12); count > 0; count--) {
      const clause = this.draw(random.below(15) === 0 ? random.below(3) : 3 + random.below(2));
      this.clauses.push([...clause]);
      session.addClause(clause);
      // The array stays the caller's.
      clause.fill(0);
    }
  }

  /** Returns the core, if there is no model. */
  async solve(session: SatSession, limits: SatLimits = {}): Promise<Clause | undefined> {
    const assumptions = this.draw(this.random.below(5));
    const call = () => completeTask(session.solve([...assumptions], limits));
    let answer = await call();
    const isLimited = Object.keys(limits).length > 0;
    for (let i = 0; isLimited && answer === 'unknown' && i < MOST_RETRIES; i++) {
      answer = await call();
    }
    const expected = hasModel(this.clauses, assumptions) ? 'satisfiable' : 'unsatisfiable';
    ensure(answer === expected, `it answered ${answer}, not ${expected}, under [${assumptions}]`);
    if (answer === 'unsatisfiable') {
      const core = [...session.core];
      const isAssumed = (literal: number): boolean => assumptions.includes(literal);
      ensure(core.every(isAssumed), `the core [${core}] is not among [${assumptions}]`);
      ensure(!hasModel(this.clauses, core), `the core [${core}] has a model`);
      return core;
    }
    const holds = (literal: number): boolean => session.isTrue(literal);
    for (const literal of [...assumptions, ...this.clauses.flat()]) {
      ensure(holds(literal) !== holds(negate(literal)), `${literal} equals its negation`);
    }
    ensure(assumptions.every(holds), `its model breaks one of the assumptions [${assumptions}]`);
    for (const clause of this.clauses) ensure(clause.some(holds), `its model breaks [${clause}]`);
    return undefined;
  }
}

interface Scenario {
  readonly name: string;
  readonly isTraced?: boolean;
  /** Runs after each batch of new clauses. */
  step(trial: Trial, session: SatSession): Promise<unknown>;
}

const SCENARIOS: readonly Scenario[] = [
  {
    name: 'gives true models and cores as clauses and assumptions change',
    step: (trial, session) => trial.solve(session),
  },
  {
    name: 'reaches an answer over calls with small limits',
    step: (trial, session) =>
      trial.solve(session, trial.random.below(2) === 0 ? { conflicts: 2 } : { work: 200 }),
  },
  {
    name: 'implies only what follows, and takes suggestions as hints',
    step(trial, session) {
      const [literal] = trial.draw(1);
      const implied = session.implications ? session.implications(literal) : [];
      const cases = implied ? Array.from(implied, (other) => [negate(other)]) : [[]];
      for (const rest of cases) {
        ensure(!hasModel(trial.clauses, [literal, ...rest]), `it implies too much of ${literal}`);
      }
      session.suggest?.(Uint8Array.from(trial.draw(3), (drawn) => drawn % 2));
      return trial.solve(session);
    },
  },
  {
    name: 'traces a proof of each core, if it says that it can',
    isTraced: true,
    async step(trial, session) {
      const core = await trial.solve(session);
      ensure(!core || trial.refutes(core), `its lemmas do not refute the core [${core}]`);
    },
  },
];

async function runScenario(engine: SatEngine, scenario: Scenario, seed: number): Promise<void> {
  const trial = new Trial(createRandom(seed));
  const session = await completeTask(engine.open(scenario.isTraced ? trial.tracer : undefined));
  try {
    for (let call = 0; call < CALLS; call++) {
      trial.grow(session);
      await scenario.step(trial, session);
    }
  } finally {
    session.dispose?.();
  }
}

/** What every `SatEngine` must do. */
export function satEngineChecks({ plugins, injection, text, formulas }: Subject): Check[] {
  return SCENARIOS.map((scenario) => ({
    name: scenario.name,
    async run() {
      const engine = createServices(plugins, injection).resolve('sat-engine', text);
      if (scenario.isTraced && !engine.canTrace) return;
      for (let seed = 1; seed <= formulas; seed++) {
        await onCase(`the clauses of seed ${seed}`, () => runScenario(engine, scenario, seed));
      }
    },
  }));
}
