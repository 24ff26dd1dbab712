import { serveJobs } from '@pincer/workers';
import { plugins } from './plugins.js';

await serveJobs(plugins);
