import { serveJobs } from './serve.js';

await serveJobs();
