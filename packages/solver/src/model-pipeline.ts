import { toursOf } from '@pincer/constraints';
import { ALWAYS, type Formula, kindsOf, type Structure, sizeOf } from '@pincer/core';
import { type RowTraits, rowTraitsOf } from './row-traits.js';
import { inTurn, together } from './stages.js';

/** Up to this size, a proof often takes less time than starting the other stages. */
const TINY = 500;
/** Beyond this size, each further engine costs more time to set up than it is likely to save. */
const LARGE = 400_000;
/** With at most this many terms, a cost is a makespan or a count, in which cores find nothing. */
const FEW_TERMS = 3;
/** When this part of the rules is guarded or global, the LP is too weak to be given much time. */
const HIDDEN = 0.3;

/** A brief run of a search, with time for a first answer on a formula of this size. */
function opening(search: string, formula: Formula, workPerTerm: number): string {
  return `${search}(work=${1e5 * Math.ceil(5 + (workPerTerm * sizeOf(formula)) / 1e5)})`;
}

function tours(formula: Formula, { rows }: Structure): string {
  // Loads and times ride on guarded rows, and rule out most of the tours that or-opt finds.
  const hasLoads = rows.guards.some((guard) => guard !== ALWAYS);
  const isLarge = sizeOf(formula) > LARGE;
  const branches = together(
    `or-opt(share=${isLarge ? 3 : 1})`,
    'one-tree(share=4)',
    // These take over where costs are asymmetric, or other rules bind.
    !isLarge && 'branch-and-cut(share=2)',
    'lcg',
    hasLoads ? 'lcg-lns(share=12)' : !isLarge && 'lcg-lns',
  );
  return inTurn(opening('or-opt', formula, 30), `(${branches})`);
}

function schedules(formula: Formula, { costTerms }: RowTraits): string {
  const isMakespan = costTerms <= FEW_TERMS;
  const branches = together(
    `schedule-search(share=${isMakespan ? 2 : 1})`,
    `lcg(share=${isMakespan ? 3 : 1})`,
    costTerms > 0 && `lcg-lns(share=${isMakespan ? 1 : 2})`,
    !isMakespan && 'lcg-cores(share=0.5)',
  );
  return inTurn(opening('schedule-search', formula, 30), `(${branches})`);
}

function rows(formula: Formula, traits: RowTraits): string {
  const { costTerms, weighted, hidden, precedences, choices } = traits;
  const isSum = costTerms > FEW_TERMS;
  const isLarge = sizeOf(formula) > LARGE;
  const isLinear = hidden < HIDDEN && (weighted > 0.5 || formula.hardCount === 0);
  // Presolve may find a schedule or a tour in precedences. If not, their stages decline.
  const maySchedule = precedences > 0;
  const mayTour = precedences > 0 && choices > 2;
  const mayJump = !kindsOf(formula).includes('circuit');
  const branches = together(
    `branch-and-cut(share=${hidden >= HIDDEN ? 0.3 : isLinear ? 12 : 4})`,
    // An LP of this size takes long to give its first bound.
    isSum && isLarge && isLinear && 'lagrangian-rows(dual=subgradient(patience=5), share=4)',
    isSum && 'lcg-cores',
    !(isSum && isLarge) && `lcg(share=${isSum ? 0.5 : 3})`,
    costTerms > 0 && 'lcg-lns',
    maySchedule && 'schedule-search(share=2)',
    mayTour && 'or-opt & one-tree(share=4)',
    mayJump && !maySchedule && `feasibility-jump(share=${isLarge ? 4 : 1})`,
  );
  // Rules that are mostly clauses and counts are often settled by clause learning at once.
  const isQuick = sizeOf(formula) <= TINY || !(isLinear || isLarge || maySchedule);
  const quickWork = 2e5 + 1e5 * Math.min(100, 3 * Math.floor(sizeOf(formula) / 1000));
  return inTurn(
    isQuick && `${isSum ? 'lcg-cores' : 'lcg'}(work=${quickWork})`,
    mayJump && opening('feasibility-jump', formula, maySchedule ? 0 : 30),
    (maySchedule || !isLarge) && 'presolve',
    `(${branches})`,
  );
}

/** The pipeline for a formula that has more than clauses. */
export function modelPipeline(formula: Formula, structure: Structure): string {
  if (toursOf(formula)) return tours(formula, structure);
  const traits = rowTraitsOf(formula, structure);
  const hasTasks = structure.globals.some((constraint) => 'tasks' in constraint);
  return hasTasks ? schedules(formula, traits) : rows(formula, traits);
}
