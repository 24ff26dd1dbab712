import { CheckError, checkProof } from '@pincer/checker';
import { createRandom, definePlugin, negate } from '@pincer/core';
import { readProblem } from '@pincer/problems';
import { SatSolver } from '@pincer/sat';
import { bruteForce } from '@pincer/testkit';
import { describe, expect, it } from 'vitest';
import { randomFile, seedsFor, solveWithProof } from './proof-cases.js';

/** Gives nothing for a proof that is rejected. */
const boundsOf = (file, proof) =>
  checkProof(file, proof).catch((error) => {
    if (!(error instanceof CheckError)) throw error;
  });

const optimumOf = async (file) =>
  bruteForce((await readProblem(file, { format: 'wcnf' })).formula)?.cost;

function isTrue({ lower, upper }, optimum) {
  if (optimum === undefined) return upper === undefined;
  return lower !== 'infeasible' && lower <= optimum && (upper === undefined || upper >= optimum);
}

const flip = (literal) => (literal[0] === '~' ? literal.slice(1) : `~${literal}`);

describe('a planted fault is rejected:', async () => {
  // A cheapest cover of the edges of a five-cycle and a chord, with one heavy soft clause.
  const file = `h 1 2 0\nh 2 3 0\nh 3 4 0\nh 4 5 0\nh 5 1 0\nh 1 3 0\nh 2 4 0
3 -1 0\n3 -2 0\n3 -3 0\n3 -4 0\n3 -5 0\n50 -1 -2 0\n`;
  const { proof } = await solveWithProof(file, { pipeline: 'core-guided(groups=false)' });

  it('none', async () => {
    expect(await boundsOf(file, proof)).toEqual({ lower: 9n, upper: 9n });
  });

  it.each([
    ['a changed literal', /(?<=^red \d ~y\d 1 )x\d/m, flip],
    ['a dropped step', /^pol .*\n/m, () => ''],
    ['a raised bound', /BOUNDS 9/, () => 'BOUNDS 10'],
    ['a wrong witness', /-> 0/, () => '-> 1'],
    ['a wrong solution', /(?<=^soli.* )x\d/m, flip],
    ['a cut-off file', /output NONE[^$]*/, () => ''],
  ])('%s', async (_, pattern, change) => {
    expect(proof).toMatch(pattern);
    expect(await boundsOf(file, proof.replace(pattern, change))).toBeUndefined();
  });

  it.each([
    ['a lighter weight', '3 -3 0', '2 -3 0'],
    ['a longer clause', 'h 2 3 0', 'h 2 3 6 0'],
    ['a clause less', 'h 2 4 0\n', ''],
  ])('another formula, with %s', async (_, before, after) => {
    expect(await boundsOf(file.replace(before, after), proof)).toBeUndefined();
  });
});

/** One change to a line or a word. */
function mutate(text, random) {
  const lines = text.trimEnd().split('\n');
  const at = random.below(lines.length);
  const words = lines[at].split(' ');
  const i = random.below(words.length);
  const others = lines[random.below(lines.length)].split(' ');
  const kind = random.below(8);
  if (kind === 0) lines.splice(at, 1);
  else if (kind === 1) lines.splice(at, 0, others.join(' '));
  else {
    if (kind === 2) words.splice(i, 1 + random.below(2));
    else if (kind === 3) words[i] = others[random.below(others.length)];
    else if (/^-?\d+$/.test(words[i])) {
      words[i] = `${kind === 4 ? -BigInt(words[i]) : BigInt(words[i]) + (kind === 5 ? -1n : 1n)}`;
    } else words[i] = flip(words[i]);
    lines[at] = words.join(' ');
  }
  return `${lines.join('\n')}\n`;
}

/** A random rule that may well hold, on five variables and two new ones. */
function randomRule(random, lastId) {
  const pick = (...items) => items[random.below(items.length)];
  const variable = () => pick('x1', 'x2', 'x3', 'x4', 'x5', 'y1', 'y2');
  const literal = () => pick('', '~') + variable();
  const id = () => 1 + random.below(lastId);
  const some = (most, make) => Array.from({ length: random.below(most + 1) }, make).join(' ');
  const inequality = () =>
    `${some(3, () => `${pick(1, 1, 1, 2, 3, -2)} ${literal()}`)} >= ${pick(1, 1, 1, 2, 3, -1)}`;
  const number = () => 1 + random.below(3);
  const operation = () =>
    pick(`${id()} +`, `${literal()} +`, `${number()} *`, `${number()} d`, 's', `${variable()} w`);
  const fresh = pick('y1', 'y2');
  return pick(
    `rup ${inequality()}`,
    `rup ${inequality()} : ${some(4, id)} ~`,
    `pol ${id()} ${some(5, operation)}`,
    `red ${number()} ${pick('', '~')}${fresh} ${inequality()} : ${fresh} -> ${pick(0, 1)}`,
    `soli ${[1, 2, 3, 4, 5].map((i) => `${pick('', '~')}x${i}`).join(' ')}`,
    `del id ${id()}`,
  );
}

describe('fuzzed, the checker accepts no false bound', () => {
  it('from a changed proof or a changed formula', async () => {
    let accepted = 0;
    let rejected = 0;
    for (const seed of seedsFor(60)) {
      const random = createRandom(seed);
      const file = randomFile(seed, 9);
      const { proof } = await solveWithProof(file, { pipeline: 'core-guided' });
      for (let round = 0; round < 30; round++) {
        const raised = proof.replace(/(?<=BOUNDS )\d+/, (bound) => `${BigInt(bound) + 1n}`);
        const changedFile = round % 3 === 0 ? mutate(file, random) : file;
        const changed = round % 3 === 0 ? proof : mutate(round % 3 === 1 ? proof : raised, random);
        // A weight in a literal's place would be too many variables for brute force.
        if (!/^(\S+( -?[1-9])* 0\n)*$/.test(changedFile)) continue;
        const bounds = await boundsOf(changedFile, changed);
        if (bounds) accepted++;
        else rejected++;
        if (bounds) expect(isTrue(bounds, await optimumOf(changedFile)), `seed ${seed}`).toBe(true);
      }
    }
    expect(Math.min(accepted, rejected)).toBeGreaterThan(100);
  });

  it('from any random steps that it lets pass', async () => {
    let kept = 0;
    for (const seed of seedsFor(25)) {
      const random = createRandom(seed);
      const literal = () => (1 + random.below(5)) * (random.below(2) ? 1 : -1);
      const hard = Array.from({ length: 6 }, () => `h ${literal()} ${literal()} 0\n`);
      const soft = [1, 2, 3, 4, 5].map(
        (i) => `${1 + random.below(3)} ${random.below(2) ? i : -i} 0\n`,
      );
      const file = [...hard, ...soft].join('');
      const optimum = await optimumOf(file);
      let rules = 'pseudo-Boolean proof version 3.0\n';
      let lastId = hard.length;
      const check = (more, conclusion) =>
        boundsOf(
          file,
          `${rules}${more}output NONE; conclusion ${conclusion}; end pseudo-Boolean proof;`,
        );
      for (let step = 0; step < 100; step++) {
        const rule = `${randomRule(random, lastId)} ;\n`;
        if (!(await check(rule, 'NONE'))) continue;
        rules += rule;
        kept++;
        if (!rule.startsWith('del')) lastId++;
      }
      if (optimum === undefined) continue;
      // No steps may rule out every optimal solution, unless one of them was logged.
      const terms = soft.map((line) =>
        line.replace(/ (-?)(\d) 0\n/, (_, sign, i) => ` ${sign ? '' : '~'}x${i}`),
      );
      const tooHigh = `rup ${terms.join(' ')} >= ${optimum + 1n} ;\n`;
      expect(
        await check(tooHigh, `BOUNDS ${optimum + 1n} : ${lastId + 1} INF`),
        `seed ${seed}`,
      ).toBeUndefined();
    }
    expect(kept).toBeGreaterThan(500);
  });
});

describe('the checker catches a solver that', () => {
  class ShortCores extends SatSolver {
    // A good first model would let the board catch every false bound, and leave none to the checker.
    prefer() {}
    prioritize() {}
    get core() {
      return super.core.slice(super.core.length > 1 ? 1 : 0);
    }
  }
  class StrongClauses extends SatSolver {
    addClause(literals, start = 0, end = literals.length) {
      super.addClause(literals, start, end - start === 3 ? end - 1 : end);
    }
  }
  class FalseImplications extends SatSolver {
    implications(literal) {
      const implied = super.implications(literal);
      return implied && Int32Array.from([...implied, negate(literal + 2)]);
    }
  }

  it.each([
    ['drops a literal from its cores', ShortCores],
    ['drops a literal from its clauses', StrongClauses],
    ['sees conflicts between soft literals that have none', FalseImplications],
  ])('%s', async (_, Faulty) => {
    const engine = definePlugin({
      name: 'faulty',
      contract: 'sat-engine',
      summary: 'Is unsound.',
      create: () => ({
        canTrace: true,
        *open(tracer) {
          return new Faulty(0, 'alternating', {
            onLearn: (...clause) => tracer?.onLearn(...clause),
          });
        },
      }),
    });
    let wrongAnswers = 0;
    for (const seed of seedsFor(80)) {
      const file = randomFile(seed, 10);
      const options = { plugins: [engine], pipeline: 'core-guided(engine=faulty)' };
      // The board catches some faults by itself, and then there is no proof.
      const run = await solveWithProof(file, options).catch((error) => {
        expect(error.code).toBe('unsound');
      });
      if (!run) continue;
      const { status, lowerBound } = run.result;
      const lower = status === 'infeasible' ? status : lowerBound;
      if (isTrue({ lower, upper: undefined }, await optimumOf(file))) continue;
      wrongAnswers++;
      expect(await boundsOf(file, run.proof), `seed ${seed}`).toBeUndefined();
    }
    expect(wrongAnswers).toBeGreaterThan(0);
  });
});
