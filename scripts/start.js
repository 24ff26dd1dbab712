import { bootstrap } from './bootstrap.js';

const startedAt = performance.now();
bootstrap();
// The command takes this off its clock, so that neither a time limit nor an answer counts it.
globalThis[Symbol.for('pincer.buildMilliseconds')] = performance.now() - startedAt;
// npm runs a script from the project's root, but file names are relative to where the user is.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import('../packages/cli/bin/pincer.js');
