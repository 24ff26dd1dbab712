import { and, Model, not } from '@pincer/solver';

globalThis.solveModel = async (pipeline) => {
  const model = new Model();
  const [a, b] = model.bools('x', 2);
  model.require(not(and(a, b)));
  model.prefer(a, { weight: 3 });
  model.prefer(b, { weight: 2 });
  const { status, objective } = await model.solve({ pipeline });
  return `${status} ${objective}`;
};
