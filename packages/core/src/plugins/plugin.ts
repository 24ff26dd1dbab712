import type { Bounder } from '../contracts/bounder.js';
import type { DualSolver, Partitioner } from '../contracts/decomposition.js';
import type { LpEngine } from '../contracts/lp-engine.js';
import type { SatEngine } from '../contracts/sat-engine.js';
import type { Relaxation, Rounder, Search, Simplifier } from '../contracts/stages.js';
import type { Formula } from '../formula/formula.js';
import { type ConstraintKind, kindsOf } from '../structure/structure.js';
import type { OptionSchemas, OptionsOf } from './options.js';

export interface Contracts {
  relaxation: Relaxation;
  rounder: Rounder;
  search: Search;
  bounder: Bounder;
  simplifier: Simplifier;
  partitioner: Partitioner;
  'dual-solver': DualSolver;
  'lp-engine': LpEngine;
  'sat-engine': SatEngine;
}

export type ContractName = keyof Contracts;

/** Plugins of these serve others, and are never stages. */
const SERVICE_CONTRACTS: readonly ContractName[] = [
  'partitioner',
  'dual-solver',
  'lp-engine',
  'sat-engine',
];

/** The other plugins of a run. `text` is a name with any options, such as `bundle(size=20)`. */
export interface Services {
  has(name: string): boolean;
  resolve<Name extends ContractName>(contract: Name, text: string): Contracts[Name];
  /** Each plugin of a chain, such as `cycles+cycle-lp`, with its name. */
  resolveChain<Name extends ContractName>(
    contract: Name,
    text: string,
  ): { name: string; instance: Contracts[Name] }[];
  /** Every plugin of a contract, with its default options. */
  resolveAll<Name extends ContractName>(contract: Name): Contracts[Name][];
  /** The reason that a plugin, or one in a chain, declines the formula or cannot read it. */
  declines(text: string, formula: Formula): string | undefined;
}

export interface PluginDefinition<Name extends ContractName, Schemas extends OptionSchemas> {
  /** Lower-case letters, digits and hyphens, starting with a letter. */
  readonly name: string;
  readonly contract: Name;
  readonly summary: string;
  readonly options?: Schemas;
  /** Contracts of which the run must have a plugin. */
  readonly needs?: readonly ContractName[];
  /** The kinds of relaxed value that a rounder, or a relaxation, can be handed. */
  readonly takes?: readonly string[];
  /** The kind of value that a relaxation returns. */
  readonly gives?: string;
  /**
   * The kinds of constraint that it keeps, beside clauses. On a formula with any other kind, it is
   * handed a complete clause encoding in the formula's place.
   */
  readonly understands?: readonly ConstraintKind[];
  /** A search that may never end by itself. When it feeds another, it stops on stagnation. */
  readonly endless?: boolean;
  /** It keeps spare threads busy through `context.solveAll`, so they run no copies of it. */
  readonly spreads?: boolean;
  /** It needs data that a copy of the formula lacks, so it stays on the calling thread. */
  readonly pinned?: boolean;
  /** The reason that it cannot work on this formula, if there is one. */
  declines?(formula: Formula, options: OptionsOf<Schemas>): string | undefined;
  create(options: OptionsOf<Schemas>, services: Services): Contracts[Name];
}

/** Any plugin, with the types of its options forgotten. */
export interface Plugin<Name extends ContractName = ContractName>
  extends Omit<PluginDefinition<Name, OptionSchemas>, 'declines' | 'create'> {
  declines?(formula: Formula, options: object): string | undefined;
  create(options: object, services: Services): Contracts[Name];
}

/** A kind of constraint that the formula has, and that the plugin would overlook. */
export function unknownKindOf(plugin: Plugin, formula: Formula): ConstraintKind | undefined {
  // These offer and prove nothing about a formula.
  if (SERVICE_CONTRACTS.includes(plugin.contract)) return undefined;
  return kindsOf(formula).find((kind) => !plugin.understands?.includes(kind));
}

/** Returns its argument. It is here so that TypeScript infers the options from their schemas. */
export function definePlugin<
  Name extends ContractName,
  const Schemas extends OptionSchemas = Record<never, never>,
>(definition: PluginDefinition<Name, Schemas>): PluginDefinition<Name, Schemas> {
  return definition;
}
