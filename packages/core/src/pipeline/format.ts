import { needsNoQuotes } from './parse.js';
import type { OptionValue, Pipeline } from './pipeline.js';

function formatValue(value: OptionValue): string {
  return typeof value !== 'string' || needsNoQuotes(value) ? `${value}` : JSON.stringify(value);
}

function formatOptions(options: object): string[] {
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${formatValue(value)}`);
}

function formatOperand(operand: Pipeline): string {
  const text = formatPipeline(operand);
  return 'sequence' in operand || 'parallel' in operand ? `(${text})` : text;
}

/** The text form, which `parsePipeline` reads back. */
export function formatPipeline(pipeline: Pipeline): string {
  if ('sequence' in pipeline) return pipeline.sequence.map(formatOperand).join(' | ');
  if ('parallel' in pipeline) return pipeline.parallel.map(formatOperand).join(' & ');
  if ('repeat' in pipeline) {
    const { repeat, ...options } = pipeline;
    return `repeat(${[formatPipeline(repeat), ...formatOptions(options)].join(', ')})`;
  }
  const options = formatOptions(pipeline.options ?? {});
  return options.length ? `${pipeline.plugin}(${options.join(', ')})` : pipeline.plugin;
}
