import type { OutputFormat } from '@pincer/problems';
import { EXIT } from '../exit-status.js';
import { type InputOptions, loadProblem } from '../io/input.js';
import { checkProblemPath, saveProblem } from '../io/problem-file.js';
import { warn } from '../io/terminal.js';

export interface ConvertOptions extends InputOptions {
  readonly plugin?: string[];
  readonly to?: OutputFormat;
}

export async function convert(
  file: string,
  out: string | undefined,
  options: ConvertOptions,
): Promise<number> {
  checkProblemPath(out, [file]);
  await saveProblem(await loadProblem(file, { ...options, onWarning: warn }), out, options.to);
  return EXIT.answered;
}
