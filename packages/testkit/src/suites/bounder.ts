import {
  type Bounder,
  type Context,
  coarsen,
  createRandom,
  createServices,
  definePlugin,
  type Formula,
  FREE,
  literalOf,
  type NodeBound,
  NodeState,
  negate,
  type Random,
  runPipeline,
  satisfyingValue,
  type Task,
  toDimacs,
  variableOf,
} from '@pincer/core';
import { bruteForce } from '../brute-force.js';
import { type FormulaTraits, randomFormula } from '../random-formula.js';
import { type Check, ensure, type Subject } from '../subject.js';
import { onCase } from '../trial.js';

const STEPS = 12;

/** Most bounds need short clauses to find anything, and a dense formula to have anything to find. */
const TRAITS: readonly FormulaTraits[] = [
  {},
  { variables: 9, hard: 0, soft: 50, longest: 2 },
  { variables: 9, hard: 0, soft: 70, longest: 3 },
  { variables: 9, hard: 10, soft: 30, longest: 2 },
  { variables: 9, hard: 8, soft: 50, longest: 5 },
];

/** Wanders through partial assignments as a search might, and checks each answer of a bounder. */
class Walk {
  private readonly node: NodeState;
  private readonly nodeBound: NodeBound;

  constructor(
    bounder: Bounder,
    context: Context,
    private readonly random: Random,
  ) {
    const { formula, unit } = coarsen(context.formula);
    this.node = new NodeState(formula, unit > 1n);
    this.nodeBound = bounder.open(context, this.node);
  }

  *run(): Task {
    try {
      for (let step = 0; step < STEPS; step++) {
        if (step > 0 || this.random.below(2) === 0) this.move();
        yield* this.checkNode();
      }
    } finally {
      this.nodeBound.close?.();
    }
  }

  private move(): void {
    const { node, random } = this;
    if (node.size > 0 && (node.violations > 0 || random.below(5) < 2)) {
      node.undo(random.below(node.size));
      this.nodeBound.retract?.(node.size);
    }
    for (let count = random.below(3); count > 0; count--) {
      const variable = random.below(node.values.length);
      if (node.values[variable] === FREE) node.assign(literalOf(variable, random.below(2) === 1));
    }
  }

  /** The least cost of a completion that makes these literals true, or `Infinity`. */
  private optimum(literals: readonly number[] = []): number {
    if (literals.some((literal) => literals.includes(negate(literal)))) return Infinity;
    const values = this.node.values.slice();
    for (const literal of literals) values[variableOf(literal)] = satisfyingValue(literal);
    return Number(bruteForce(this.node.formula, values)?.cost ?? Infinity);
  }

  private ensure(condition: boolean, fault: string): void {
    const { trail, size } = this.node;
    ensure(condition, `after [${Array.from(trail.subarray(0, size), toDimacs)}], ${fault}`);
  }

  private *checkNode(): Task {
    const { node, nodeBound, random } = this;
    const optimum = this.optimum();
    const beyondAll = Number(node.formula.constant + node.formula.softWeight) + 1;
    // A cutoff just above the optimum is where a wrong bound, or a wrong forced literal, shows.
    const near = Math.min(optimum + random.below(3), beyondAll);
    const cutoff = random.below(4) === 0 ? beyondAll : near;
    const before = node.values.join();
    const cheap = nodeBound.bound(cutoff);
    this.checkAnswer(cheap, cutoff, optimum);
    if (nodeBound.tighten && cheap < cutoff && random.below(4) > 0) {
      this.checkAnswer(yield* nodeBound.tighten(cutoff), cutoff, optimum);
    }
    this.ensure(node.values.join() === before, 'it changed the node');
  }

  private checkAnswer(bound: number, cutoff: number, optimum: number): void {
    this.ensure(Math.min(bound, cutoff) <= optimum, `it gave ${bound}, above ${optimum}`);
    if (bound >= cutoff) return;
    const advice = this.nodeBound.branch?.() ?? -1;
    this.ensure(advice === -1 || this.isFree(advice), `it advised ${advice}, which is not free`);
    const forced = this.listForced();
    if (forced.length === 0 || optimum >= cutoff) return;
    const names = `[${forced.map(toDimacs)}]`;
    this.ensure(this.optimum(forced) === optimum, `forcing ${names} loses the optimum`);
    if (!this.node.rounded) return;
    const isSafe = forced.every((literal) => this.optimum([negate(literal)]) >= cutoff);
    this.ensure(isSafe, `forcing ${names} loses a completion below the cutoff of a rounded node`);
  }

  private listForced(): number[] {
    const forced: number[] = [];
    for (;;) {
      const literal = this.nodeBound.forced?.() ?? -1;
      if (literal === -1) return forced;
      this.ensure(this.isFree(literal), `it forced ${literal}, which is not a free literal`);
      this.ensure(forced.length < 4 * this.node.values.length, 'its forced literals never end');
      forced.push(literal);
    }
  }

  private isFree(literal: number): boolean {
    return this.node.values[variableOf(literal)] === FREE;
  }
}

/** The walk runs as a stage, so that the bounder gets a true context. */
async function walk(subject: Subject, formula: Formula, seed: number): Promise<void> {
  const walker = definePlugin({
    name: 'probe-walk',
    contract: 'search',
    summary: 'Checks a bounder at random nodes.',
    create: (_, services) => ({
      *search(context) {
        const bounder = services.resolve('bounder', subject.text);
        yield* new Walk(bounder, context, createRandom(seed)).run();
        return undefined;
      },
    }),
  });
  const plugins = [walker, ...subject.plugins];
  const { stages } = await runPipeline(formula, walker.name, {
    ...subject.injection,
    plugins,
    seed,
  });
  const failed = stages.find((stage) => stage.outcome === 'failed');
  ensure(!failed, `${failed?.message}`);
}

async function checkWalks(subject: Subject): Promise<void> {
  const services = createServices(subject.plugins, subject.injection);
  let accepted = 0;
  for (let seed = 0; seed < subject.formulas; seed++) {
    const traits = TRAITS[seed % TRAITS.length];
    const formula = randomFormula(seed, traits);
    if (services.declines(subject.text, formula) !== undefined) continue;
    accepted++;
    const label = `randomFormula(${seed}, ${JSON.stringify(traits)})`;
    await onCase(label, () => walk(subject, formula, seed));
  }
  ensure(accepted > 0, 'It declined every formula.');
}

export function bounderChecks(subject: Subject): Check[] {
  return [
    { name: 'bounds and forces truly after any assign and undo', run: () => checkWalks(subject) },
  ];
}
