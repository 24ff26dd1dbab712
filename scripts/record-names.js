// Adds a built release's public names to the list that later versions must keep.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { NAMES_FILE, publicNames, releasedNames } from './public-names.js';

const names = new Set([...releasedNames(), ...publicNames(resolve(process.argv[2] ?? '.'))]);
writeFileSync(NAMES_FILE, `${[...names].sort().join('\n')}\n`);
