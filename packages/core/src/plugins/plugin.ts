import type { Bounder } from '../contracts/bounder.js';
import type { DualSolver, Partitioner } from '../contracts/decomposition.js';
import type { FileFormat } from '../contracts/format.js';
import type { LpEngine } from '../contracts/lp-engine.js';
import type { SatEngine } from '../contracts/sat-engine.js';
import type { Relaxation, RelaxedOf, Rounder, Search, Simplifier } from '../contracts/stages.js';
import type { Formula } from '../formula/formula.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import { type ConstraintKind, kindsOf } from '../structure/structure.js';
import type { ServiceToken } from './injection.js';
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
  format: FileFormat;
}

export type ContractName = keyof Contracts;

/** Plugins of these serve others, and are never stages. */
const SERVICE_CONTRACTS: readonly ContractName[] = [
  'partitioner',
  'dual-solver',
  'lp-engine',
  'sat-engine',
  'format',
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

/** What `create` is handed: the run's plugins, and the user's own services. */
export interface Injector extends Services {
  /** Each token is resolved once in a run. */
  get<Service>(token: ServiceToken<Service>): Service;
}

export interface PluginDefinition<Name extends ContractName, Schemas extends OptionSchemas> {
  /** Lower-case letters, digits and hyphens, starting with a letter. */
  readonly name: string;
  readonly contract: Name;
  readonly summary: string;
  readonly options?: Schemas;
  /** Contracts of which the run must have a plugin. */
  readonly needs?: readonly ContractName[];
  /** The user's services that it gets. They cannot cross threads, so it is `pinned`. */
  readonly injects?: readonly ServiceToken[];
  /** The name of a plugin of the same contract, whose place it takes throughout a run. */
  readonly replaces?: string;
  /**
   * Another plugin of the same name gets the name, where two would otherwise be an error. So a
   * package can gain a plugin without breaking a program that has one of that name already.
   */
  readonly yieldsName?: boolean;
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
  /**
   * It keeps spare threads busy through `context.solveAll` or `context.lanes`, so they run no copies
   * of it. A name means that it does so when that option is true.
   */
  readonly spreads?: boolean | string;
  /** It needs data that a copy of the formula lacks, so it stays on the calling thread. */
  readonly pinned?: boolean;
  /** It logs its bounds through `context.proof`, when the run writes a proof. */
  readonly certifies?: boolean;
  /** The reason that it cannot work on this formula, if there is one. */
  declines?(formula: Formula, options: OptionsOf<Schemas>): string | undefined;
  /** For a search: the pipeline that is written in this stage's place, before the run starts. */
  standsFor?(
    formula: Formula,
    options: OptionsOf<Schemas>,
    run: { writesProof: boolean },
  ): PipelineSource;
  create(options: OptionsOf<Schemas>, services: Services): Contracts[Name];
}

/** Any plugin, with the types of its options forgotten. */
export interface Plugin<Name extends ContractName = ContractName>
  extends Omit<PluginDefinition<Name, OptionSchemas>, 'declines' | 'standsFor' | 'create'> {
  standsFor?(formula: Formula, options: object, run: { writesProof: boolean }): PipelineSource;
  declines?(formula: Formula, options: object): string | undefined;
  create(options: object, services: Services): Contracts[Name];
}

/** A kind of constraint that the formula has, and that the plugin would overlook. */
export function unknownKindOf(plugin: Plugin, formula: Formula): ConstraintKind | undefined {
  // These offer and prove nothing about a formula.
  if (SERVICE_CONTRACTS.includes(plugin.contract)) return undefined;
  return kindsOf(formula).find((kind) => !plugin.understands?.includes(kind));
}

type Instance<Name extends ContractName, Kind extends string> = Name extends 'rounder'
  ? Rounder<RelaxedOf<Kind>>
  : Name extends 'relaxation'
    ? Relaxation<RelaxedOf<Kind>>
    : Contracts[Name];

/** A definition as its author writes it: `takes` decides the type of the value handed over. */
interface Draft<Name extends ContractName, Schemas extends OptionSchemas, Kind extends string>
  extends Omit<PluginDefinition<Name, Schemas>, 'takes' | 'create'> {
  readonly takes?: readonly Kind[];
  create(options: OptionsOf<Schemas>, services: Injector): NoInfer<Instance<Name, Kind>>;
}

/** Returns its argument. It is here so that TypeScript infers the options from their schemas. */
export function definePlugin<
  Name extends ContractName,
  const Schemas extends OptionSchemas = Record<never, never>,
  const Kind extends string = string,
>(definition: Draft<Name, Schemas, Kind>): PluginDefinition<Name, Schemas>;
export function definePlugin<
  Name extends ContractName,
  const Schemas extends OptionSchemas = Record<never, never>,
>(definition: PluginDefinition<Name, Schemas>): PluginDefinition<Name, Schemas>;
export function definePlugin(definition: object): object {
  return definition;
}
