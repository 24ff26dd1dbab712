import {
  type Assignment,
  type Context,
  costOf,
  messageOf,
  type Plugin,
  type Random,
  type Task,
} from '@pincer/core';

/** A task that uses its context this often between two yields is not counting its work. */
const MOST_CALLS_IN_A_STEP = 5_000_000;
const CLAIM_TOLERANCE = 1e-9;

type StageMethod = (context: Context, input: unknown) => Task<unknown>;

/** Stands between a plugin and core, and records what the plugin does. */
export class Spy {
  readonly faults: string[] = [];
  /** Its offers, proofs and yields, in order. Equal seeds must give equal traces. */
  readonly trace: string[] = [];
  output: unknown;
  steps = 0;
  mostWork = 0;
  longestStepSeconds = 0;
  onStep: () => void = () => {};
  private callsInStep = 0;

  watch(plugin: Plugin): Plugin {
    const create: Plugin['create'] = (options, services) => {
      const instance = plugin.create(options, services);
      const methods = instance as unknown as Record<string, StageMethod | undefined>;
      const name = ['search', 'relax', 'round', 'simplify'].find((key) => methods[key]);
      if (!name) return instance;
      const method: StageMethod = (context, input) =>
        this.follow((methods[name] as StageMethod).call(instance, this.wrap(context), input));
      return { [name]: method } as unknown as typeof instance;
    };
    return { ...plugin, create };
  }

  private *follow(task: Task<unknown>): Task<unknown> {
    try {
      for (;;) {
        const step = this.step(task);
        if (step.done) {
          this.output = step.value;
          return step.value;
        }
        if (typeof step.value === 'number' && step.value >= 0) {
          this.trace.push(`work ${step.value}`);
          this.mostWork = Math.max(this.mostWork, step.value);
        } else if (!(step.value instanceof Promise)) {
          this.faults.push(`it yielded ${step.value}, which is neither work nor a promise`);
        }
        this.onStep();
        yield step.value;
      }
    } finally {
      this.end(task);
    }
  }

  private end(task: Task<unknown>): void {
    try {
      if (!task.return(undefined).done) this.faults.push('it yielded after it was ended');
    } catch (error) {
      this.faults.push(`it threw when it was ended: ${messageOf(error)}`);
    }
  }

  private step(task: Task<unknown>): IteratorResult<number | Promise<unknown>, unknown> {
    const { random } = Math;
    Math.random = () => this.stop('it called Math.random; use context.random');
    this.callsInStep = 0;
    this.steps++;
    const startedAt = performance.now();
    try {
      return task.next();
    } finally {
      Math.random = random;
      const seconds = (performance.now() - startedAt) / 1000;
      this.longestStepSeconds = Math.max(this.longestStepSeconds, seconds);
    }
  }

  private stop(fault: string): never {
    this.faults.push(fault);
    throw new Error(fault);
  }

  private counted<Value>(value: Value): Value {
    if (++this.callsInStep > MOST_CALLS_IN_A_STEP) this.stop('it ran on without yielding');
    return value;
  }

  private checkClaim({ formula }: Context, assignment: Assignment, claimed: number): void {
    const cost = costOf(formula, assignment);
    const tolerance = formula.hugeWeights ? CLAIM_TOLERANCE * Number(formula.softWeight) : 0;
    if (cost === undefined) {
      this.faults.push('it claimed a cost for an assignment that breaks a hard clause');
    } else if (Math.abs(Number(cost) - claimed) > tolerance) {
      this.faults.push(`it claimed ${claimed} for an assignment that costs ${cost}`);
    }
  }

  private wrap(context: Context): Context {
    const counted = this.counted.bind(this);
    const random: Random = {
      bits: () => counted(context.random.bits()),
      float: () => counted(context.random.float()),
      below: (count) => counted(context.random.below(count)),
    };
    return {
      formula: context.formula,
      random,
      get best() {
        return counted(context.best);
      },
      get lowerBound() {
        return counted(context.lowerBound);
      },
      get remaining() {
        return counted(context.remaining);
      },
      offer: (assignment, claimedCost) => {
        this.callsInStep += assignment.length;
        this.trace.push(counted(`offer ${assignment.join('')}`));
        if (claimedCost !== undefined) this.checkClaim(context, assignment, claimedCost);
        context.offer(assignment, claimedCost);
      },
      prove: (bound, below) => {
        this.trace.push(counted(`prove ${bound} ${below}`));
        context.prove(bound, below);
      },
      note: (metrics) => context.note(counted(metrics)),
      solve: (...request) => context.solve(...request),
      solveAll: (subproblems, onSolved) => context.solveAll(subproblems, onSolved),
    };
  }
}
