export { type CactusSeries, cactusPlot } from './cactus-plot.js';
export type { ChartOptions } from './figure.js';
export { type LineChartOptions, type LinePoint, type LineSeries, lineChart } from './line-chart.js';
export { type ProgressChartOptions, progressChart } from './progress-chart.js';
export { type ScatterPlotOptions, type ScatterPoint, scatterPlot } from './scatter-plot.js';
export { toSvg } from './svg.js';
export { type ProgressPoint, ProgressTrace } from './trace.js';
