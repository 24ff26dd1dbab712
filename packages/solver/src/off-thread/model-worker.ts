import { parent } from '#model-parent';
import { serveModels } from './serve.js';

serveModels(parent);
