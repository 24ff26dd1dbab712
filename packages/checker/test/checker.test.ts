import { describe, expect, it } from 'vitest';
import { checkProof } from '../src/index.js';

/** At least two of three variables are true, and each costs 1. */
const COVER = 'h 1 2 0\nh 1 3 0\nh 2 3 0\n1 -1 0\n1 -2 0\n1 -3 0\n';
const HUGE = 2n ** 80n;

const proofOf = (rules, conclusion = 'NONE') =>
  `pseudo-Boolean proof version 3.0\n${rules}\noutput NONE ;\nconclusion ${conclusion} ;\nend pseudo-Boolean proof ;\n`;
const HALVES = 'pol 1 2 + 3 + 2 d ;';
const OPTIMUM = proofOf(HALVES, 'BOUNDS 2 : 4 2 : x1 x2 ~x3');

async function collect(option, formula, proof) {
  let text = '';
  await checkProof(formula, proof, { [option]: (piece) => (text += piece) });
  return text;
}

describe('the checker accepts', () => {
  it.each([
    ['cutting planes', COVER, OPTIMUM, 2n, 2n],
    ['a weaker bound alone', COVER, proofOf('', 'BOUNDS 1 : 1 INF'), 1n, undefined],
    [
      'a search that improves on a solution',
      COVER,
      proofOf('soli x1 x2 ~x3 ;\nrup 1 ~x1 >= 1 ;\nrup >= 1 ;', 'BOUNDS 2 : 6 2'),
      2n,
      2n,
    ],
    [
      'saturation, weakening and literal axioms',
      COVER,
      proofOf('pol 1 2 + 3 + x3 w s 4 * ~x3 + x3 + 4 d ; % note ; here', 'BOUNDS 1 : 4 INF'),
      1n,
      undefined,
    ],
    [
      'a definition',
      COVER,
      proofOf(`red 2 ~y1 1 x1 1 x2 1 x3 >= 2 : y1 -> 0 ;
        red 2 y1 1 ~x1 1 ~x2 1 ~x3 >= 2 : y1 1;
        rup 1 y1 1 x1 >= 1 : 1 2 5 ;`),
      0n,
      undefined,
    ],
    [
      'weights past 2^64',
      `h 1 0\n${HUGE + 1n} -1 0\n`,
      proofOf(`pol 1 ${HUGE + 1n} * ;`, `BOUNDS ${HUGE + 1n} : 2 ${HUGE + 1n} : x1`),
      HUGE + 1n,
      HUGE + 1n,
    ],
    ['infeasibility', 'h 1 0\nh -1 0\n', proofOf('rup >= 1 ;', 'BOUNDS INF : 3 INF'), 'infeasible'],
    ['UNSAT', 'p cnf 1 2\n1 0 -1 0\n', proofOf('pol 1 2 + ;', 'UNSAT : 3'), 'infeasible'],
    ['SAT', 'p cnf 2 1\n1 2 0\n', proofOf('', 'SAT : x2'), 0n, 0n],
  ])('%s', async (_, formula, proof, lower, upper = undefined) => {
    expect(await checkProof(formula, proof)).toEqual({ lower, upper });
  });

  it('streams that are split anywhere', async () => {
    const bytesOf = (text) =>
      [...new TextEncoder().encode(text)].map((byte) => Uint8Array.of(byte));
    const stream = new Blob(bytesOf(OPTIMUM.replaceAll('\n', '\r\n'))).stream();
    expect(await checkProof(bytesOf(`c é\n${COVER}`), stream)).toEqual({ lower: 2n, upper: 2n });
  });
});

describe('the checker rejects', () => {
  it.each([
    ['a clause that does not follow', 'rup 1 x1 >= 1 ;', /no conflict/],
    ['hints that fall short', 'rup 1 x1 1 x2 >= 1 : 2 ;', /hints lead to no/],
    ['a deleted constraint', `${HALVES} del id 4 ; pol 4 ;`, /no constraint 4/],
    ['a constraint from the future', 'pol 4 ;', /no constraint 4/],
    ['a negative factor', 'pol 1 -1 * ;', /too small/],
    ['a division by 0', 'pol 1 0 d ;', /too small/],
    ['operands left over', 'pol 1 2 ;', /leave 2/],
    ['an assumption', 'a >= 1 ;', /none of the rules/],
    ['an equality', 'rup 1 x1 = 1 ;', /expected a whole number/],
    ['another count of constraints', 'f 4 ;', /for 4 constraints/],
    ["a deletion of the formula's clause", 'del id 1 ;', /core set/],
    ["a witness on the formula's variable", 'red 1 x1 >= 1 : x1 -> 1 ;', /formula lacks/],
    ['a witness of the wrong sign', 'red 1 y1 >= 1 : y1 -> 0 ;', /misses/],
    ['a second meaning', 'red 1 y1 >= 1 : y1 1 ; red 1 ~y1 >= 1 : y1 0 ;', /break constraint 4/],
    [
      'a second meaning after a deletion',
      'red 1 y1 >= 1 : y1 1 ; del id 4 ; red 1 ~y1 >= 1 : y1 0 ;',
      /no constraint 4/,
    ],
    ['a false solution', 'soli x1 ~x2 ~x3 ;', /breaks constraint 3/],
    ['a partial solution', 'soli x1 x2 ;', /no value/],
    ['a solution with both signs', 'soli x1 x2 ~x2 ~x3 ;', /both signs/],
    ['a solution that is no better', 'soli x1 x2 ~x3 ; soli x1 x2 x3 ;', /does not improve/],
  ])('%s', async (_, rules, reason) => {
    const expected = {
      name: 'CheckError',
      file: 'proof',
      line: 2,
      reason: expect.stringMatching(reason),
    };
    await expect(checkProof(COVER, proofOf(rules))).rejects.toMatchObject(expected);
  });

  const REFUTED = 'soli x1 x2 ~x3 ; rup 1 ~x1 >= 1 ; rup >= 1 ;';
  it.each([
    [HALVES, 'BOUNDS 3 : 4 INF', /does not imply/],
    [HALVES, 'BOUNDS 2 : 4 1 : x1 x2 ~x3', /no solution shown/],
    [HALVES, 'BOUNDS 2 : 4 2', /no solution shown/],
    [HALVES, 'BOUNDS INF : 4 INF', /no contradiction/],
    [REFUTED, 'BOUNDS 3 : 6 INF', /below the bound/],
    [REFUTED, 'BOUNDS INF : 6 INF', /feasible/],
    [REFUTED, 'UNSAT : 6', /expected "BOUNDS"/],
  ])('after "%s", the conclusion %s', async (rules, conclusion, reason) => {
    await expect(checkProof(COVER, proofOf(rules, conclusion))).rejects.toThrow(reason);
  });

  it('a proof that is cut off anywhere', async () => {
    for (let length = 0; length < OPTIMUM.trimEnd().length; length++) {
      await expect(checkProof(COVER, OPTIMUM.slice(0, length))).rejects.toThrow(/^proof:/);
    }
  });

  it.each([
    ['h 1 2 0\n1.5 1 0\n', 2, /whole weight/],
    ['h 1 x 0\n', 1, /not a literal/],
    ['h 1 2', 1, /lacks its 0/],
    ['h 1 0\np wcnf 1 1\n', 2, /one header/],
  ])('the formula %j', async (formula, line, reason) => {
    const expected = { file: 'formula', line, reason: expect.stringMatching(reason) };
    await expect(checkProof(formula, OPTIMUM)).rejects.toMatchObject(expected);
  });
});

describe('for a verified checker', () => {
  it("it writes the formula by VeriPB's mapping", async () => {
    const formula = '4 1 0\nh 1 2 2 0\n5 -2 3 0\n6 0\nh 1 -1 0\n';
    expect((await collect('onOpb', formula, proofOf(''))).split('\n')).toEqual([
      '* #variable= 5 #constraint= 4',
      'min: 4 ~x1 5 ~_b3 6 ~_b4 ;',
      '1 x1 1 x2 >= 1 ;',
      '1 ~x2 1 x3 1 ~_b3 >= 1 ;',
      '1 ~_b4 >= 1 ;',
      '>= 0 ;',
      '',
    ]);
  });

  it('it gives each step its hints, and each forced literal a step', async () => {
    const rules =
      'red 1 y1 1 x1 >= 1 : y1 1 ; soli x1 x2 ~x3 ; rup 1 ~x1 >= 1 ; del id 4 ; rup >= 1 ;';
    const kernel = await collect('onKernel', COVER, proofOf(rules, 'BOUNDS 2 : 7 2'));
    expect(kernel).toMatchInlineSnapshot(`
      "pseudo-Boolean proof version 3.0
      f 3 ;
      red 1 y1 1 x1 >= 1 : y1 -> 1 : subproof
      qed ;
      soli x1 x2 ~x3 ;
      rup 1 ~x1 >= 1 : ~ 6 3 ;
      rup 1 ~x1 >= 1 : ~ 7 ;
      rup 1 x2 >= 1 : ~ 8 1 ;
      rup 1 x3 >= 1 : ~ 8 2 ;
      rup 1 y1 >= 1 : ~ 8 5 ;
      deld 5 ;
      rup >= 1 : 9 10 6 ;
      output NONE ;
      conclusion BOUNDS 2 : 12 2 ;
      end pseudo-Boolean proof ;
      "
    `);
  });
});
