import {
  completeTask,
  createRandom,
  createServices,
  type LpEngine,
  type LpModel,
  type LpSolution,
  type Random,
} from '@pincer/core';
import type { Check, Subject } from '../subject.js';
import {
  type DenseProgram,
  drawCoefficient,
  flawOf,
  programThrough,
  rowThrough,
  sidesAround,
  sparseProgram,
  sparseRows,
} from './lp-programs.js';

const CASES = 100;
const CHANGES = 6;

/** Each returns what went wrong, if anything. */
interface Scenario {
  readonly name: string;
  /** Changes a program that `point` satisfies, before it is opened. */
  prepare?(program: DenseProgram, random: Random): void;
  check(model: LpModel, program: DenseProgram, point: number[], random: Random): string | undefined;
}

function flawOfStatus(solution: LpSolution, expected: LpSolution['status']): string | undefined {
  if (!(solution.work >= 0 && solution.work < Infinity)) return `the work is ${solution.work}`;
  if (solution.status !== expected) return `the status is ${solution.status}, not ${expected}`;
  return undefined;
}

function addColumn(program: DenseProgram, cost: number, entry: (row: number) => number): void {
  program.costs.push(cost);
  program.lower.push(0);
  program.upper.push(Infinity);
  program.rows = program.rows.map((row, i) => ({ ...row, values: [...row.values, entry(i)] }));
}

/** Makes one random change to both the model and the program. `point` stays feasible. */
function change(model: LpModel, program: DenseProgram, point: number[], random: Random): void {
  const column = random.below(point.length);
  const kind = random.below(4);
  if (kind === 0) {
    const rows = Array.from({ length: random.below(4) }, () => rowThrough(point, random));
    program.rows.push(...rows);
    model.addRows(sparseRows(rows));
  } else if (kind === 1) {
    const removed = [...program.rows.keys()].filter(() => random.below(3) === 0);
    program.rows = program.rows.filter((_, row) => !removed.includes(row));
    model.removeRows(Int32Array.from(removed));
  } else if (kind === 2) {
    const { lower, upper } = sidesAround(point[column], random, false);
    program.lower[column] = lower;
    program.upper[column] = upper;
    model.setColumnBounds(column, lower, upper);
  } else {
    program.costs[column] = drawCoefficient(random);
    model.setCost(column, program.costs[column]);
  }
}

const SCENARIOS: readonly Scenario[] = [
  {
    name: 'gives optimal values, with duals that prove them',
    check: (model, program) => flawOf(program, model.solve()),
  },
  {
    name: 'takes columns with infinite sides',
    prepare(program, random) {
      // The bounds move into rows, so the optimum stays finite.
      program.costs.forEach((_, column) => {
        const values = program.costs.map((_, other) => (other === column ? 1 : 0));
        program.rows.push({ values, lower: program.lower[column], upper: program.upper[column] });
        if (random.below(2) === 0) program.lower[column] = -Infinity;
        if (random.below(2) === 0) program.upper[column] = Infinity;
      });
    },
    check: (model, program) => flawOf(program, model.solve()),
  },
  {
    name: 'reports an infeasible program',
    prepare(program, random) {
      const [first, second] = [0, 1].map(() => program.costs.map(() => drawCoefficient(random)));
      program.rows.push(
        { values: first, lower: 1, upper: Infinity },
        { values: second, lower: -2, upper: Infinity },
        { values: first.map((value, i) => value + second[i]), lower: -Infinity, upper: -2 },
      );
      // A column that could lower the cost for ever must not make it look unbounded.
      if (random.below(2) === 0) addColumn(program, -1, () => 0);
    },
    check: (model) => flawOfStatus(model.solve(), 'infeasible'),
  },
  {
    name: 'reports an unbounded program',
    prepare(program) {
      const { rows } = program;
      addColumn(program, -1, (row) => (rows[row].upper === Infinity ? 1 : 0));
    },
    check: (model) => flawOfStatus(model.solve(), 'unbounded'),
  },
  {
    name: 'solves again after rows, bounds and costs change',
    check(model, program, point, random) {
      let flaw = flawOf(program, model.solve());
      for (let i = 0; i < CHANGES && !flaw; i++) {
        change(model, program, point, random);
        flaw = flawOf(program, model.solve());
      }
      return flaw;
    },
  },
  {
    name: 'stops at its limits, and can go on afterwards',
    check(model, program) {
      const flaw =
        flawOfStatus(model.solve({ work: 0 }), 'stopped') ??
        flawOfStatus(model.solve({ seconds: 0 }), 'stopped');
      const hurried = model.solve({ work: 1 });
      const hurriedFlaw = hurried.status === 'stopped' ? undefined : flawOf(program, hurried);
      return flaw ?? hurriedFlaw ?? flawOf(program, model.solve());
    },
  },
];

async function runScenario(engine: LpEngine, scenario: Scenario): Promise<void> {
  for (let seed = 1; seed <= CASES; seed++) {
    const random = createRandom(seed);
    const point = Array.from({ length: 1 + random.below(8) }, () => random.below(7) - 3);
    const program = programThrough(point, random);
    scenario.prepare?.(program, random);
    const given = sparseProgram(program);
    const before = structuredClone(given);
    const model = await completeTask(engine.open(given));
    try {
      const flaw = scenario.check(model, program, point, random);
      if (flaw) throw new Error(`On the linear program of seed ${seed}, ${flaw}.`);
    } finally {
      model.dispose();
    }
    const sides = ['costs', 'lower', 'upper'] as const;
    if (sides.some((key) => given[key].some((value, i) => value !== before[key][i]))) {
      throw new Error('The engine wrote to the program that it was given.');
    }
  }
}

/** What every `LpEngine` must do. */
export function lpEngineChecks({ plugins, injection, text }: Subject): Check[] {
  const create = (): LpEngine => createServices(plugins, injection).resolve('lp-engine', text);
  const estimates = async (): Promise<void> => {
    const [small, large] = [10, 100].map((size) =>
      create().estimateWork({ columns: size, rows: size, entries: 3 * size }),
    );
    if (small > 0 && small < Infinity && large >= small) return;
    throw new Error(`It estimates ${small} for 10 rows and columns, and ${large} for 100.`);
  };
  return [
    { name: 'expects more work on a larger program', run: estimates },
    ...SCENARIOS.map((scenario) => ({
      name: scenario.name,
      run: () => runScenario(create(), scenario),
    })),
  ];
}
