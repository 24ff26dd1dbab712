import './reflection.js';
import { container, type DependencyContainer, instanceCachingFactory } from 'tsyringe';
import { messageOf, PincerError } from '../errors.js';
import type { Formula } from '../formula/formula.js';
import { parseChain } from '../pipeline/parse.js';
import { type Stage, stage } from '../pipeline/pipeline.js';
import { checkPlugin } from './check-plugin.js';
import { describeToken, type Injection, type ServiceToken } from './injection.js';
import { type OptionValues, resolveOptions } from './options.js';
import {
  type ContractName,
  type Contracts,
  type Injector,
  type Plugin,
  unknownKindOf,
} from './plugin.js';
import { suggest } from './suggest.js';

/** A plugin with checked options. */
export interface Configured {
  readonly plugin: Plugin;
  readonly options: OptionValues;
}

type Factory = (options: OptionValues) => Contracts[ContractName];

function tokenOf({ contract, name }: Plugin): symbol {
  return Symbol.for(`pincer.plugin.${contract}.${name}`);
}

/** The plugins and services of one run, in a container of their own. */
export class Registry implements Injector {
  private readonly container: DependencyContainer = container.createChildContainer();
  private readonly byName = new Map<string, Plugin>();
  /** By the name that they take over. */
  private readonly standIns = new Map<string, Plugin>();
  /** Those that have given up their name. Whoever asks for their contract still finds them. */
  private readonly displaced = new Map<string, Plugin>();
  private readonly beingCreated: string[] = [];

  constructor(
    plugins: readonly Plugin[],
    private readonly injection: Injection = {},
  ) {
    for (const plugin of new Set(plugins)) this.admit(plugin);
    for (const plugin of [...this.displaced.values(), ...this.byName.values()]) {
      this.container.register<Factory>(tokenOf(plugin), {
        useFactory: () => (options) => plugin.create(options, this),
      });
    }
    for (const plugin of this.byName.values()) this.admitStandIn(plugin);
  }

  /** Those that have been replaced are left out. */
  get plugins(): Plugin[] {
    return [...this.byName.values()].filter(({ name }) => !this.standIns.has(name));
  }

  get replacements(): Plugin[] {
    return [...this.standIns.values()];
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  find(name: string, contract?: ContractName): Plugin {
    for (const plugin of [
      this.standIns.get(name) ?? this.byName.get(name),
      this.displaced.get(name),
    ]) {
      if (plugin && (contract ?? plugin.contract) === plugin.contract) return plugin;
    }
    const known = this.plugins.filter((other) => (contract ?? other.contract) === other.contract);
    const names = known.map((other) => other.name);
    const noun = contract ? `${contract} plugin` : 'plugin';
    const advice = suggest(name, names, `The ${noun}s`);
    throw new PincerError('usage', `There is no ${noun} named "${name}". ${advice}`);
  }

  /** The stage with any replacement's name, and without the options that only the original has. */
  redirect(source: Stage): Stage {
    const standIn = this.standIns.get(source.plugin);
    if (!standIn) return source;
    const original = this.byName.get(source.plugin)?.options ?? {};
    const kept = Object.entries(source.options ?? {}).filter(
      ([name]) => Object.hasOwn(standIn.options ?? {}, name) || !Object.hasOwn(original, name),
    );
    return stage(standIn.name, Object.fromEntries(kept));
  }

  configure(source: Stage, contract?: ContractName): Configured {
    const plugin = this.find(source.plugin, contract);
    const { options } = this.redirect(source);
    return { plugin, options: resolveOptions(plugin.name, plugin.options ?? {}, options) };
  }

  create({ plugin, options }: Configured): Contracts[ContractName] {
    if (this.beingCreated.includes(plugin.name)) {
      const cycle = [...this.beingCreated, plugin.name].join(' → ');
      throw new PincerError('usage', `These plugins need each other: ${cycle}.`);
    }
    this.beingCreated.push(plugin.name);
    try {
      return this.container.resolve<Factory>(tokenOf(plugin))(options);
    } finally {
      this.beingCreated.pop();
    }
  }

  get<Service>(token: ServiceToken<Service>): Service {
    const key = token as string;
    if (!this.container.isRegistered(key)) {
      // The box lets the cache hold a service that is falsy.
      const useFactory = instanceCachingFactory(() => [this.fetch(token)]);
      this.container.register(key, { useFactory });
    }
    return this.container.resolve<[Service]>(key)[0];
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
    return parseChain(text).map((link) => {
      const configured = this.configure(link, contract);
      return { name: configured.plugin.name, instance: this.create(configured) as Contracts[Name] };
    });
  }

  resolveAll<Name extends ContractName>(contract: Name): Contracts[Name][] {
    return this.plugins
      .filter((plugin) => plugin.contract === contract)
      .map((plugin) => this.resolve(contract, plugin.name));
  }

  declines(text: string, formula: Formula): string | undefined {
    for (const link of parseChain(text)) {
      const { plugin, options } = this.configure(link);
      const kind = unknownKindOf(plugin, formula);
      if (kind) return `${plugin.name} does not understand ${kind} constraints`;
      const reason = plugin.declines?.(formula, options);
      if (reason !== undefined) return reason;
    }
    return undefined;
  }

  private admit(plugin: Plugin): void {
    checkPlugin(plugin);
    const { name } = plugin;
    const other = this.byName.get(name);
    if (other && !other.yieldsName === !plugin.yieldsName) {
      const advice = `Rename one. To take the other's place, give it replaces: "${name}".`;
      throw new PincerError('usage', `Two plugins are named "${name}". ${advice}`);
    }
    if (other) this.displaced.set(name, other.yieldsName ? other : plugin);
    if (!other || other.yieldsName) this.byName.set(name, plugin);
  }

  private admitStandIn(plugin: Plugin): void {
    const { name, contract, replaces } = plugin;
    // A run has no need of the built-in formats, and may lack them.
    if (replaces === undefined || (contract === 'format' && !this.has(replaces))) return;
    const refuse = (reason: string): never => {
      throw new PincerError('usage', `${name} cannot replace ${replaces}: ${reason}.`);
    };
    const rival = this.standIns.get(replaces);
    if (rival) refuse(`${rival.name} does so already`);
    const original = this.find(replaces);
    if (original.replaces !== undefined) refuse('that is a replacement itself');
    if (original.contract !== contract) refuse(`that is a ${original.contract}`);
    this.standIns.set(replaces, plugin);
  }

  private fetch(token: ServiceToken): unknown {
    const { services = {}, container: outer } = this.injection;
    if (typeof token !== 'function' && Object.hasOwn(services, token)) return services[token];
    const lack = `The run has no service "${describeToken(token)}"`;
    if (!outer) throw new PincerError('usage', `${lack}. Give it in services, or in a container.`);
    try {
      return outer.resolve(token as never);
    } catch (cause) {
      throw new PincerError('usage', `${lack}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** Makes plugins usable outside a run: a dual solver on a function of your own, say. */
export function createServices(plugins: readonly Plugin[], injection?: Injection): Injector {
  return new Registry(plugins, injection);
}
