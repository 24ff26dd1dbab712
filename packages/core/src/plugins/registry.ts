import './reflection.js';
import { container, type DependencyContainer } from 'tsyringe';
import { PincerError } from '../errors.js';
import type { Formula } from '../formula/formula.js';
import { parseChain } from '../pipeline/parse.js';
import type { Stage } from '../pipeline/pipeline.js';
import { checkPlugin } from './check-plugin.js';
import { type OptionValues, resolveOptions } from './options.js';
import {
  type ContractName,
  type Contracts,
  type Plugin,
  type Services,
  unknownKindOf,
} from './plugin.js';
import { suggest } from './suggest.js';

/** A plugin with checked options. */
export interface Configured {
  readonly plugin: Plugin;
  readonly options: OptionValues;
}

type Factory = (options: OptionValues) => Contracts[ContractName];

function tokenOf(name: string): symbol {
  return Symbol.for(`pincer.plugin.${name}`);
}

/** The plugins of one run, in a container of their own. */
export class Registry implements Services {
  private readonly container: DependencyContainer = container.createChildContainer();
  private readonly byName = new Map<string, Plugin>();
  private readonly beingCreated: string[] = [];

  constructor(plugins: readonly Plugin[]) {
    for (const plugin of new Set(plugins)) {
      checkPlugin(plugin);
      if (this.byName.has(plugin.name)) {
        throw new PincerError('usage', `Two plugins are named "${plugin.name}". Rename one.`);
      }
      this.byName.set(plugin.name, plugin);
      this.container.register<Factory>(tokenOf(plugin.name), {
        useFactory: () => (options) => plugin.create(options, this),
      });
    }
  }

  get plugins(): Plugin[] {
    return [...this.byName.values()];
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  find(name: string, contract?: ContractName): Plugin {
    const plugin = this.byName.get(name);
    if (plugin && (contract ?? plugin.contract) === plugin.contract) return plugin;
    const known = this.plugins.filter((other) => (contract ?? other.contract) === other.contract);
    const names = known.map((other) => other.name);
    const noun = contract ? `${contract} plugin` : 'plugin';
    const advice = suggest(name, names, `The ${noun}s`);
    throw new PincerError('usage', `There is no ${noun} named "${name}". ${advice}`);
  }

  configure(stage: Stage, contract?: ContractName): Configured {
    const plugin = this.find(stage.plugin, contract);
    return { plugin, options: resolveOptions(plugin.name, plugin.options ?? {}, stage.options) };
  }

  create({ plugin, options }: Configured): Contracts[ContractName] {
    if (this.beingCreated.includes(plugin.name)) {
      const cycle = [...this.beingCreated, plugin.name].join(' → ');
      throw new PincerError('usage', `These plugins need each other: ${cycle}.`);
    }
    this.beingCreated.push(plugin.name);
    try {
      return this.container.resolve<Factory>(tokenOf(plugin.name))(options);
    } finally {
      this.beingCreated.pop();
    }
  }

  resolve<Name extends ContractName>(contract: Name, text: string): Contracts[Name] {
    const chain = this.resolveChain(contract, text);
    if (chain.length > 1) throw new PincerError('usage', `Name one ${contract}, not "${text}".`);
    return chain[0].instance;
  }

  resolveChain<Name extends ContractName>(
    contract: Name,
    text: string,
  ): { name: string; instance: Contracts[Name] }[] {
    return parseChain(text).map((stage) => ({
      name: stage.plugin,
      instance: this.create(this.configure(stage, contract)) as Contracts[Name],
    }));
  }

  resolveAll<Name extends ContractName>(contract: Name): Contracts[Name][] {
    return this.plugins
      .filter((plugin) => plugin.contract === contract)
      .map((plugin) => this.resolve(contract, plugin.name));
  }

  declines(text: string, formula: Formula): string | undefined {
    for (const stage of parseChain(text)) {
      const { plugin, options } = this.configure(stage);
      const kind = unknownKindOf(plugin, formula);
      if (kind) return `${plugin.name} does not understand ${kind} constraints`;
      const reason = plugin.declines?.(formula, options);
      if (reason !== undefined) return reason;
    }
    return undefined;
  }
}

/** Makes plugins usable outside a run: a dual solver on a function of your own, say. */
export function createServices(plugins: readonly Plugin[]): Services {
  return new Registry(plugins);
}
