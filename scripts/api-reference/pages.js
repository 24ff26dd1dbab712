import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Declarations } from './declarations.js';

const NOTE = 'This page is generated from the source. Renew it with `npm run reference`.';
const PLUGIN = /^const \w+: (PluginDefinition|Plugin)(<|;)/;

/** `Stage` comes just before `stage`, and so has the plain anchor. */
function byName({ name: a }, { name: b }) {
  const [left, right] =
    a.toLowerCase() === b.toLowerCase() ? [a, b] : [a.toLowerCase(), b.toLowerCase()];
  return Number(left > right) - Number(left < right);
}

function typesOf(target) {
  if (typeof target !== 'string')
    return target && typesOf(target.types ?? target.node ?? target.default);
  return /\.(js|d\.ts)$/.test(target) ? target.replace(/\.js$/, '.d.ts') : undefined;
}

function readPackages(root) {
  return readdirSync(join(root, 'packages'))
    .sort()
    .map((folder) => {
      const home = join(root, 'packages', folder);
      const manifest = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
      const files = (targets = {}) =>
        Object.entries(targets).flatMap(([key, target]) => {
          const specifier = key.replace(/^\./, manifest.name);
          return typesOf(target) ? [[specifier, join(home, typesOf(target))]] : [];
        });
      const [entries, imports] = [files(manifest.exports), files(manifest.imports)];
      return { ...manifest, folder, home, entries, imports, items: [], plugins: [] };
    });
}

/** Gives each declaration one item, on the page of the package that declares it. */
async function listItems(packages, declarations) {
  const items = new Map();
  const add = (entry, more) => {
    const owner = packages.find(({ home }) => entry.path.startsWith(home + sep));
    items.set(entry, { ...entry, owner, ...more });
    owner.items.push(items.get(entry));
  };
  const borrowed = [];
  for (const one of packages) {
    for (const [specifier, path] of one.entries) {
      for (const [name, entry] of declarations.exportsOf(path)) {
        if (!entry.path.startsWith(one.home + sep)) borrowed.push({ one, name, entry });
        else if (PLUGIN.test(entry.codes[0])) {
          const module = await import(pathToFileURL(path.replace(/\.d\.ts$/, '.js')));
          one.plugins.push({ name, plugin: module[name].name });
        } else if (!items.has(entry)) add(entry, { name, specifier });
      }
    }
  }
  // The loop also visits what it adds, and so reaches every type that an export depends on.
  for (const item of items.values()) {
    item.mentions = item.mentions.flatMap((link) => declarations.find(link, item.path) ?? []);
    for (const entry of item.mentions) if (!items.has(entry)) add(entry);
  }
  for (const one of packages) {
    const own = borrowed.filter((link) => link.one === one);
    one.borrowed = own.map(({ name, entry }) => ({ name, item: items.get(entry) }));
  }
  for (const item of items.values()) {
    item.mentions = [...new Set(item.mentions)].map((entry) => items.get(entry));
  }
}

/** Exports first. A repeated heading's anchor gets a number, as on GitHub. */
function arrange({ items }) {
  items.sort((a, b) => Number(!a.specifier) - Number(!b.specifier) || byName(a, b));
  const counts = new Map();
  for (const item of items) {
    const slug = item.name.toLowerCase();
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    item.anchor = count === 0 ? slug : `${slug}-${count}`;
  }
}

function linkTo({ name, owner, anchor }, page) {
  return `[\`${name}\`](${owner === page ? '' : `${owner.folder}.md`}#${anchor})`;
}

function describe(item, page) {
  const { name, specifier, docs, codes, mentions } = item;
  const others = mentions.filter((other) => other !== item).map((other) => linkTo(other, page));
  return [
    `### \`${name}\``,
    specifier && specifier !== page.name && `Import it from \`${specifier}\`.`,
    ...new Set(docs),
    ['```ts', ...codes, '```'].join('\n'),
    others.length > 0 && `See ${others.join(', ')}.`,
  ];
}

function pageOf(page) {
  const section = (title, parts) => (parts.length > 0 ? [`## ${title}`, ...parts] : []);
  const list = (links) => (links.length > 0 ? [links.join(' ·\n')] : []);
  const exported = page.items.filter((item) => item.specifier);
  const plugins = page.plugins
    .sort(byName)
    .map(({ name, plugin }) => `[\`${name}\`](../reference.md#${plugin})`);
  const borrowed = page.borrowed.map(({ name, item }) =>
    item ? linkTo(item, page) : `\`${name}\``,
  );
  const inner = page.items.filter((item) => !item.specifier);
  return [
    `# ${page.name}`,
    `${page.description}. ${NOTE}`,
    ...list(exported.map((item) => linkTo(item, page))),
    ...section('Plugins', list(plugins)),
    ...section('Passed on from other packages', list(borrowed)),
    ...section(
      'Exports',
      exported.flatMap((item) => describe(item, page)),
    ),
    ...section(
      'Mentioned, but not exported',
      inner.flatMap((item) => describe(item, page)),
    ),
  ];
}

/** The text of each page of docs/api, by its file's name. The packages must be built. */
export async function apiReference(root) {
  const packages = readPackages(root);
  const entries = new Map(packages.flatMap((one) => [...one.entries, ...one.imports]));
  await listItems(packages, new Declarations(entries));
  for (const one of packages) arrange(one);
  const rows = packages.map(
    (one) => `| [\`${one.name}\`](${one.folder}.md) | ${one.description} |`,
  );
  const table = ['| Package | Job |', '| --- | --- |', ...rows].join('\n');
  const index = ['# API reference', `Every export, with its types and comments. ${NOTE}`, table];
  const pages = [['README.md', index], ...packages.map((one) => [`${one.folder}.md`, pageOf(one)])];
  return new Map(pages.map(([name, parts]) => [name, `${parts.filter(Boolean).join('\n\n')}\n`]));
}
