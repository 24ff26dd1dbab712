import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { atMost, Model, not, or, sum } from '../dist/index.js';
import { Host } from '../dist/off-thread/host.js';
import { worker, workerAt } from '../dist/off-thread/index.js';
import { checkChanges } from './random-changes.js';

/** Its optimum of 1 is easy to find, and takes clause learning years to prove. */
function pigeons() {
  const model = new Model();
  const seats = Array.from({ length: 21 }, (_, i) => model.bools(`pigeon ${i}`, 20));
  for (const row of seats) model.prefer(or(row));
  for (let hole = 0; hole < 20; hole++)
    model.require(
      atMost(
        1,
        seats.map((row) => row[hole]),
      ),
    );
  return model;
}

test('on a worker, a changing model agrees with enumeration', async () => {
  for (let seed = 100; seed < 104; seed++) await checkChanges(seed, 20, { worker });
});

test('options of any kind, long sums and a start cross to a worker, where mip runs', async () => {
  const model = new Model();
  const options = [() => 1, Symbol('two'), new Date(0)];
  const odd = model.choice('odd', options);
  const big = model.choice('big', [1n, 2n ** 60n]);
  const many = model.bools('x', 4500);
  model.prefer(odd.is(options[1]), { label: 'second' }).prefer(not(many[4499]), { label: 'last' });
  model.require(sum([big]).atMost(5));
  model.require(sum(many.map((x, i) => [i < 4499 ? 0 : 0.5, x])).atLeast(0.5));
  const answer = await model.solve({ worker, pipeline: 'mip', start: [many[0]] });
  expect(answer).toMatchObject({ status: 'optimal', broken: ['last'] });
  expect(answer.value([odd, big])).toEqual([options[1], 1n]);
});

test('aborting gives the best answer, while another call has a thread of its own', async () => {
  const stopper = new AbortController();
  const onProgress = ({ objective }) => objective === 1 && stopper.abort();
  const [stopped, limited] = await Promise.all([
    pigeons().solve({ worker, pipeline: 'lcg', signal: stopper.signal, onProgress }),
    pigeons().solve({ worker, signal: AbortSignal.abort() }),
  ]);
  expect(stopped).toMatchObject({ status: 'feasible', objective: 1, stoppedBy: 'signal' });
  expect(limited).toMatchObject({ status: 'unknown', stoppedBy: 'signal' });
});

test('a thread that will not stop, or is lost, leaves its best answer', async () => {
  for (const stoppedBy of ['signal', 'finished']) {
    const warnings = [];
    const model = new Model({ onWarning: (message) => warnings.push(message) });
    const a = model.bool('a');
    const levels = [{ status: 'feasible', objective: 0, bound: 0 }];
    const outcome = { bits: Uint8Array.of(1), levels, broken: new Int32Array(0), stoppedBy: null };
    const stopper = new AbortController();
    let receive;
    let lose;
    const host = new Host({
      send({ type, call }) {
        if (type !== 'ask') return;
        receive({ type: 'progress', call, outcome });
        if (stoppedBy === 'signal') stopper.abort();
        else lose('it ran out of memory');
      },
      listen: (listener) => (receive = listener),
      onLoss: (listener) => (lose = listener),
      hold() {},
      terminate() {},
    });
    const answer = await model.solve({ worker: host, signal: stopper.signal });
    expect([answer.value(a), answer.stoppedBy]).toEqual([true, stoppedBy]);
    expect(warnings.join()).toMatch(stoppedBy === 'signal' ? /^$/ : /out of memory/);
  }
});

test('errors keep their code, and say what to do', async () => {
  const model = pigeons();
  const fails = (options, code, message) =>
    expect(async () => model.solve(options)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  await fails({ worker, pipeline: 'nothing' }, 'usage', /nothing/);
  await fails({ worker, timeLimit: -1 }, 'usage', /timeLimit/);
  await fails({ worker, plugins: [] }, 'usage', /plugins cannot go to a worker/);
  await fails({ worker: true }, 'usage', /@pincer\/solver\/worker/);
  await fails(
    { worker: workerAt(new URL('missing.js', import.meta.url)) },
    'unavailable',
    /model-worker\.js/,
  );
});

test('a call keeps a process alive, and an idle worker does not', async () => {
  const code = `
    import { Model } from '@pincer/solver';
    import { worker } from '@pincer/solver/worker';
    const model = new Model();
    model.maximize(model.integer('n', 0, 7));
    for (const _ of [1, 2]) console.log((await model.solve({ worker })).objective);
    process.on('exit', () => console.log(process.uptime() < 60));`;
  const args = ['--input-type=module', '--eval', code];
  const cwd = new URL('..', import.meta.url);
  expect((await promisify(execFile)(process.execPath, args, { cwd })).stdout).toBe('7\n7\ntrue\n');
});
