export { type CactusSeries, cactusPlot } from './cactus-plot.js';
export type { ChartOptions } from './figure.js';
export { type ProgressChartOptions, progressChart } from './progress-chart.js';
export { type ProgressPoint, ProgressTrace } from './trace.js';
