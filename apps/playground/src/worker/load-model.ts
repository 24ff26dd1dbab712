import { ProgressTrace } from '@pincer/charts/trace';
import type { RunFacts } from '@pincer/charts/wording';
import type { Answer, Model } from '@pincer/solver';
import { from, tap } from 'rxjs';
import type { ModelName, ModelSource } from '../messages.js';
import { jobShop } from '../models/job-shop.js';
import { rota } from '../models/rota.js';
import { tour } from '../models/tour.js';
import type { Run } from './run.js';

type Builder = (inputs: never) => { model: Model; planOf(answer: Answer): unknown };

const BUILDERS: Readonly<Record<ModelName, Builder>> = { rota, 'job-shop': jobShop, tour };

function gapBetween(objective: number, bound: number): number {
  return Math.abs(objective - bound) / (Math.max(Math.abs(objective), Math.abs(bound)) || 1);
}

export function loadModel({ model: name, inputs, size }: ModelSource): Run {
  const { model, planOf } = BUILDERS[name](inputs as never);
  const trace = new ProgressTrace();
  let answer: Answer | undefined;
  return {
    observe: (options) =>
      from(model.answers(options)).pipe(
        tap((next) => {
          answer = next;
          trace.add(next);
        }),
      ),
    progress() {
      const { status = 'unknown', objective = null, bound = null, seconds = 0 } = answer ?? {};
      const facts: RunFacts = {
        kind: 'model',
        sense: 'minimize',
        readAs: { size },
        status,
        objective: objective?.toString() ?? null,
        bound: bound?.toString() ?? null,
        gap: objective === null || bound === null ? null : gapBetween(objective, bound),
        stoppedBy: answer?.stoppedBy ?? null,
      };
      const plan = answer && objective !== null ? planOf(answer) : undefined;
      const saved = { status, objective, bound, inputs, plan };
      const download = plan ? `${JSON.stringify(saved)}\n` : undefined;
      const { points } = trace;
      return { facts, seconds, points, plan, download, conflict: answer?.conflict };
    },
  };
}
