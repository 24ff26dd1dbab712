// The bundle keeps this module in a file of its own, because Observable Plot is slow to load.
export { benchFigures } from './bench-charts.js';
export { benchPage } from './bench-page.js';
export { reportPage } from './report-page.js';
