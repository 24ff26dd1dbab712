import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from '@babel/parser';

const nameOf = (node) => node.name ?? node.value;

function docOf({ leadingComments }) {
  const comment = leadingComments?.at(-1);
  if (!comment?.value.startsWith('*')) return '';
  return comment.value.replace(/^\*|^\s*\* ?/gm, '').trim();
}

function isHidden(member) {
  const isPrivate = member.accessibility === 'private' || member.key?.type === 'PrivateName';
  return isPrivate || docOf(member).includes('@internal');
}

/** The types that a declaration names, each with its module if it is written as `import(…).Name`. */
function mentionsOf(declaration) {
  const mentions = [];
  for (const waiting = [declaration]; waiting.length > 0; ) {
    const node = waiting.shift();
    if (node === null || typeof node !== 'object' || isHidden(node)) continue;
    const name =
      node.typeName ?? node.exprName ?? node.superClass ?? node.expression ?? node.qualifier;
    if (name?.type === 'Identifier') mentions.push({ name: name.name, from: node.argument?.value });
    for (const [key, child] of Object.entries(node)) {
      if (key !== 'loc' && !key.endsWith('Comments')) waiting.push(child);
    }
  }
  return mentions;
}

/** A declaration's text, without its private members and the words that only the compiler needs. */
function codeOf(declaration, source) {
  let code = '';
  let position = declaration.start;
  for (const member of declaration.body?.body?.filter(isHidden) ?? []) {
    code += source.slice(position, member.leadingComments?.[0].start ?? member.start).trimEnd();
    position = member.end;
  }
  return (code + source.slice(position, declaration.end))
    .replace(/^declare /, '')
    .replace(/import\((["']).*?\1\)\./g, '')
    .replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2));
}

function readModule(path) {
  const source = readFileSync(path, 'utf8');
  const options = { sourceType: 'module', plugins: [['typescript', { dts: true }]] };
  const module = { own: new Map(), imports: new Map(), exports: new Map(), stars: [] };
  for (const statement of parse(source, options).program.body) {
    const from = statement.source?.value;
    if (statement.type === 'ExportAllDeclaration') module.stars.push(from);
    for (const { imported, local, exported } of statement.specifiers ?? []) {
      if (imported) module.imports.set(local.name, { name: nameOf(imported), from });
      else if (exported && local) module.exports.set(nameOf(exported), { name: local.name, from });
    }
    const declaration = statement.declaration ?? statement;
    const name = (declaration.id ?? declaration.declarations?.[0].id)?.name;
    if (name === undefined) continue;
    if (statement.type === 'ExportNamedDeclaration') module.exports.set(name, { name });
    // Overloads are several declarations of one name.
    const entry = module.own.get(name) ?? { name, path, docs: [], codes: [], mentions: [] };
    entry.docs.push(docOf(statement));
    entry.codes.push(codeOf(declaration, source));
    entry.mentions.push(...mentionsOf(declaration));
    module.own.set(name, entry);
  }
  return module;
}

/** The declarations of the built packages, read from their `.d.ts` files on demand. */
export class Declarations {
  #modules = new Map();
  #entries;

  /** `entries` maps each specifier, such as `@pincer/core` or `#threads`, to its file. */
  constructor(entries) {
    this.#entries = entries;
  }

  /** Each name that a file exports, with its declaration. A library's own is left out. */
  exportsOf(path) {
    const { exports, stars } = this.#module(path);
    const starred = stars.flatMap((from) => {
      const target = this.#pathOf(from, path);
      return target ? [...this.exportsOf(target)] : [];
    });
    const named = [...exports].map(([name, link]) => [name, this.find(link, path)]);
    return new Map([...starred, ...named].filter(([, entry]) => entry));
  }

  /** The declaration that a name stands for in a file, or `undefined` if it is not ours. */
  find({ name, from }, path) {
    if (from === undefined) {
      const { own, imports } = this.#module(path);
      return own.get(name) ?? (imports.has(name) ? this.find(imports.get(name), path) : undefined);
    }
    const target = this.#pathOf(from, path);
    if (target === undefined) return undefined;
    const link = this.#module(target).exports.get(name);
    return link ? this.find(link, target) : this.exportsOf(target).get(name);
  }

  #pathOf(specifier, importer) {
    if (!specifier.startsWith('.')) return this.#entries.get(specifier);
    const path = join(dirname(importer), specifier.replace(/\.js$/, '.d.ts'));
    return existsSync(path) ? path : undefined;
  }

  #module(path) {
    if (!this.#modules.has(path)) this.#modules.set(path, readModule(path));
    return this.#modules.get(path);
  }
}
