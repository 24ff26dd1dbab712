/** From the base up. A package may import from its own layer and from those before it. */
const LAYERS = [
  ['core', 'checker'],
  ['sat', 'simplex', 'constraints', 'lp-js', 'lp-highs', 'problems'],
  ['relaxations', 'rounding', 'local-search', 'decomposition', 'exact'],
  ['workers', 'cluster'],
  ['solver', 'testkit', 'charts', 'cli'],
];
const METHOD_LAYER = 2;
const NODE_PACKAGES = ['workers', 'cluster', 'cli'];
/** The files of `solver` that only the `node` condition reaches. */
const SOLVER_NODE_FILES = [
  'threads-node.ts',
  'pincer-worker.ts',
  'off-thread/thread-node.ts',
  'off-thread/parent-node.ts',
];

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

/** Why a file (its path under `src`) may not make an import, or `undefined` if it may. */
export function importFault({ owner, file, specifier, isBuiltin }) {
  if (layerOf(owner) < 0) return `${owner} belongs to no layer`;
  const isForNode =
    NODE_PACKAGES.includes(owner) || (owner === 'solver' && SOLVER_NODE_FILES.includes(file));
  if (isBuiltin) return isForNode ? undefined : 'it must run in a browser';
  if (specifier.startsWith('.')) {
    const climbs = specifier.split('/').filter((part) => part === '..').length;
    return climbs >= file.split('/').length ? 'it reaches outside the source folder' : undefined;
  }
  const target = /^@pincer\/([^/]+)/.exec(specifier)?.[1];
  if (owner === 'checker') return 'the checker stands alone';
  if (target === undefined) return undefined;
  if (layerOf(target) > layerOf(owner)) return `${target} is in a later layer`;
  if (layerOf(target) === METHOD_LAYER && layerOf(owner) === METHOD_LAYER) {
    return 'method packages meet only through contracts';
  }
  if (!NODE_PACKAGES.includes(target) || NODE_PACKAGES.includes(owner)) return undefined;
  const isAllowed = owner === 'solver' && target === 'workers' && SOLVER_NODE_FILES.includes(file);
  return isAllowed ? undefined : `${target} needs Node`;
}
