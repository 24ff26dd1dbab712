// Renews docs/reference.md and docs/api from the built packages.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { apiReference } from './api-reference/pages.js';
import { pluginReference } from './plugin-reference.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const api = join(root, 'docs', 'api');

function save(path, text) {
  writeFileSync(`${path}.tmp`, text);
  renameSync(`${path}.tmp`, path);
}

save(join(root, 'docs', 'reference.md'), pluginReference());
const pages = await apiReference(root);
mkdirSync(api, { recursive: true });
for (const [name, text] of pages) save(join(api, name), text);
for (const name of readdirSync(api)) if (!pages.has(name)) rmSync(join(api, name));
