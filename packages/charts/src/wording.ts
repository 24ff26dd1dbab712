import type { Sense, Status, StopReason } from '@pincer/core';

/** How to speak of one kind of problem. */
export interface Terms {
  /** What was read, such as `A graph to cut in two`. */
  readonly subject: string;
  /** The objective's name, such as `cut`. */
  readonly name: string;
  /** It completes "The cut is …". */
  readonly meaning: string;
  readonly unit?: string;
}

/** Where a run stands. The two figures are in full digits. */
export interface RunFacts {
  /** `null`, like `sense`, when the run was stopped before the file was read. */
  readonly kind: string | null;
  readonly sense: Sense | null;
  readonly readAs: {
    readonly layout?: string;
    readonly size: Readonly<Record<string, number>>;
    readonly couplers?: string;
  } | null;
  readonly status: Status;
  readonly objective: string | null;
  readonly bound: string | null;
  readonly gap: number | null;
  /** `null` while the run goes on. */
  readonly stoppedBy: StopReason | null;
}

export interface Explanation {
  readonly headline: string;
  /** The input holds no clause, edge or row, so its "optimum" says nothing. */
  readonly isEmpty: boolean;
  /** A label and a sentence: what was read, what is counted, what is proved, why it ended. */
  readonly rows: readonly (readonly [label: string, sentence: string])[];
}

const ANY_PROBLEM: Terms = {
  subject: 'A problem',
  name: 'objective',
  meaning: 'the value of the goal that the problem states',
};

const TERMS = new Map<string | null, Terms>(
  Object.entries({
    maxsat: {
      subject: 'A MaxSAT formula',
      name: 'cost',
      meaning: 'the total weight of the soft clauses that are broken, with every hard clause kept',
    },
    maxcut: {
      subject: 'A graph to cut in two',
      name: 'cut',
      meaning: 'the total weight of the edges that join the two sides',
    },
    dicut: {
      subject: 'A directed graph to cut in two',
      name: 'cut',
      meaning: 'the total weight of the arcs that lead from side 1 to side 0',
    },
    qubo: {
      subject: 'A QUBO',
      name: 'energy',
      meaning: 'the sum of the terms, with each variable 0 or 1',
    },
    ising: {
      subject: 'An Ising problem',
      name: 'energy',
      meaning: 'the sum of the couplings and fields, with each spin −1 or +1',
    },
    'pseudo-boolean': {
      subject: 'A pseudo-Boolean problem',
      name: 'objective',
      meaning: "the value of the file's goal, or the total weight of its broken soft rows",
    },
    model: {
      subject: 'A model',
      name: 'objective',
      meaning: 'the value of its goals, with the weight of each broken preference',
    },
    hamiltonian: { ...ANY_PROBLEM, subject: 'A graph to search for a cycle through every vertex' },
  }),
);

const ENDINGS: Readonly<Record<StopReason, string>> = {
  proof: 'The proof was complete.',
  gap: 'The gap became as small as was asked.',
  time: 'The time limit was reached.',
  work: 'The work limit was reached.',
  signal: 'It was stopped on request.',
  finished: 'The pipeline ran out of stages before it had a proof.',
};

const SINGULARS: Readonly<Record<string, string>> = { vertices: 'vertex', entries: 'entry' };

/** What users of this kind of problem call its objective. */
export function objectiveName(kind: string | null): string {
  return (TERMS.get(kind) ?? ANY_PROBLEM).name;
}

/** Such a problem asks whether there is a solution, so its objective says nothing. */
export function isDecision(kind: string | null): boolean {
  return kind === 'hamiltonian';
}

/** Three significant digits, so that an open gap never shows as 0%. */
export function percent(ratio: number): string {
  return `${Number((100 * ratio).toPrecision(3))}%`;
}

/** Such as `1 vertex` and `12 edges`. */
export function countsOf(size: Readonly<Record<string, number>>): string[] {
  return Object.entries(size).map(
    ([things, amount]) =>
      `${amount} ${amount === 1 ? (SINGULARS[things] ?? things.slice(0, -1)) : things}`,
  );
}

function reading({ readAs }: RunFacts, { subject }: Terms): string {
  if (!readAs) return `${subject}.`;
  const { size, layout, couplers } = readAs;
  return [
    `${subject}, with ${new Intl.ListFormat('en-GB').format(countsOf(size))}.`,
    ...(layout ? [`Its layout is ${layout}.`] : []),
    ...(couplers ? [`An entry off the diagonal counts ${couplers}.`] : []),
  ].join(' ');
}

type Verdict = readonly [headline: string, proved: string];

function cycleVerdict({ status, stoppedBy }: RunFacts): Verdict {
  if (status === 'infeasible') {
    return ['There is no Hamiltonian cycle', 'No cycle passes through every vertex once.'];
  }
  if (status === 'unknown') {
    const headline = stoppedBy ? 'No cycle was found' : 'Looking for a cycle';
    return [headline, 'Nothing: there may or may not be a cycle.'];
  }
  return ['A Hamiltonian cycle exists', 'A cycle was found that passes through every vertex once.'];
}

function optimumVerdict(facts: RunFacts, { name, unit }: Terms): Verdict {
  const { status, sense, objective, bound, gap, stoppedBy } = facts;
  if (status === 'infeasible') return ['There is no solution', 'The rules cannot all hold.'];
  const amount = (figure: string | null): string => (unit ? `${figure} ${unit}` : `${figure}`);
  const side = sense === 'maximize' ? 'above' : 'below';
  const limit = `No solution's ${name} is ${side} ${amount(bound)}`;
  if (status === 'optimal') {
    return [`The best possible ${name} is ${amount(objective)}`, `${limit}, so this is optimal.`];
  }
  if (status === 'unknown') {
    const headline = stoppedBy ? 'No solution was found' : 'Looking for a solution';
    return [headline, `${bound === null ? 'Nothing' : limit}. There may be no solution at all.`];
  }
  const headline = `The best ${name} ${stoppedBy ? 'found' : 'so far'} is ${amount(objective)}`;
  if (bound === null || gap === null) return [headline, 'Only that this solution keeps the rules.'];
  if (gap === 0) return [headline, `${limit}.`];
  return [headline, `${limit}. That leaves a gap of ${percent(gap)}, so a better one may exist.`];
}

function ending({ status }: RunFacts, stoppedBy: StopReason): string {
  const isRounded = stoppedBy === 'proof' && status === 'feasible';
  return isRounded ? 'The search was complete, but only for rounded weights.' : ENDINGS[stoppedBy];
}

/** A run in words. `terms` are for a kind of problem of your own. */
export function explain(
  facts: RunFacts,
  terms = TERMS.get(facts.kind) ?? ANY_PROBLEM,
): Explanation {
  const { kind, sense, readAs, stoppedBy } = facts;
  const ended = stoppedBy ? [['Why it ended', ending(facts, stoppedBy)] as const] : [];
  if (kind === null) return { headline: 'The problem was not read', isEmpty: false, rows: ended };
  const read = ['What was read', reading(facts, terms)] as const;
  if (readAs && Object.values(readAs.size).every((amount) => amount === 0)) {
    return { headline: 'There is nothing to solve', isEmpty: true, rows: [read] };
  }
  const [headline, proved] = isDecision(kind) ? cycleVerdict(facts) : optimumVerdict(facts, terms);
  const better = sense === 'maximize' ? 'Higher' : 'Lower';
  const counting = `The ${terms.name} is ${terms.meaning}. ${better} is better.`;
  const hasFigure = !isDecision(kind) && facts.status !== 'infeasible';
  const counted = hasFigure ? [['What is counted', counting] as const] : [];
  return {
    headline,
    isEmpty: false,
    rows: [read, ...counted, ['What is proved', proved], ...ended],
  };
}
