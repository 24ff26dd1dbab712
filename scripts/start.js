import { bootstrap } from './bootstrap.js';

bootstrap();
// npm runs a script from the project's root, but file names are relative to where the user is.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import('../packages/cli/bin/pincer.js');
