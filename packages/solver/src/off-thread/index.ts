import { messageOf } from '@pincer/core';
import { countCores, startThread } from '#model-thread';
import { misuse } from '../model/expressions/arguments.js';
import type { ModelWorker } from '../model/options.js';
import type { Outcome } from '../model/outcome.js';
import type { Request } from '../model/search/ask.js';
import { checkLimits } from '../model/search/controls.js';
import { cannotStart, Host } from './host.js';

/** Options that are objects of the calling thread. */
const UNSENDABLE = ['plugins', 'executor', 'services', 'container'];

/** Starts a thread for each call that overlaps another, up to one for each core. */
class Pool implements ModelWorker {
  private hosts: Host[] = [];

  constructor(private readonly url?: string | URL) {}

  async ask(request: Request, onProgress?: (outcome: Outcome) => void): Promise<Outcome[]> {
    const { controls } = request;
    const [key] =
      Object.entries(controls).find(([name, value]) => value && UNSENDABLE.includes(name)) ?? [];
    if (key) misuse(`The option ${key} cannot go to a worker. In Node, modules can.`);
    checkLimits(controls);
    return this.hostFor(request).ask(request, onProgress);
  }

  private hostFor({ question }: Request): Host {
    const rank = (host: Host): number => 2 * host.calls.size - Number(host.holds(question.owner));
    this.hosts = this.hosts.filter(({ isLost }) => !isLost);
    const [best] = this.hosts.toSorted((left, right) => rank(left) - rank(right));
    if (best && (best.calls.size === 0 || this.hosts.length >= countCores())) return best;
    try {
      this.hosts.push(new Host(startThread(this.url)));
    } catch (error) {
      throw cannotStart(messageOf(error));
    }
    return this.hosts[this.hosts.length - 1];
  }
}

/** Solves off the calling thread, in Node or a browser: `model.solve({ worker })`. */
export const worker: ModelWorker = new Pool();

/** The same, for a bundle of `@pincer/solver/model-worker` that is at this address. Make it once. */
export function workerAt(url: string | URL): ModelWorker {
  return new Pool(url);
}
