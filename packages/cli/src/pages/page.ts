import type { ChartOptions } from '@pincer/charts';
import { parseHTML } from 'linkedom';
import { type Cell, cellOf, type Table } from '../bench/table-forms.js';
import { type Fragment, html, Markup } from './html.js';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; }
body { max-width: 70rem; margin: 0 auto; padding: 1rem 1rem 3rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin-top: 2rem; }
p { font-size: 0.875rem; max-width: 54rem; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.25rem 1.25rem; }
dt, th { color: color-mix(in srgb, currentColor 65%, transparent); font-weight: 500; }
dd { margin: 0; overflow-wrap: anywhere; max-height: 12rem; overflow-y: auto; }
summary { cursor: pointer; margin-top: 2rem; font-weight: 600; }
table { border-collapse: collapse; width: 100%; font-size: 0.875rem; }
th, td { padding: 0.35rem 1rem 0.35rem 0; text-align: left; vertical-align: top; }
td { border-top: 1px solid #8884; font-variant-numeric: tabular-nums; }
.long { overflow-wrap: anywhere; min-width: 8rem; }
.scroll { overflow-x: auto; }
.fault { border-left: 4px solid #d55e00; background: #d55e0020; margin: 0.5rem 0; padding: 0.5rem 0.75rem; overflow-wrap: anywhere; }
.narrow { display: none; }
@media (max-width: 600px) {
  .wide, thead { display: none; }
  .narrow { display: block; }
  tr { display: flex; flex-wrap: wrap; gap: 0 1rem; padding: 0.5rem 0; border-top: 1px solid #8884; }
  td { border: 0; padding: 0; overflow-wrap: anywhere; }
  td:first-child { width: 100%; font-weight: 600; }
  td:empty { display: none; }
  td + td::before { content: attr(data-label) " "; opacity: 0.65; }
}`;

/** The page runs no script and loads nothing, and tells the browser so. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";
const LONG_WORD = /\S{20}/;
const CHART_WIDTHS = { wide: 860, narrow: 360 };

export function page(title: string, body: Fragment): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${body}
</body>
</html>
`.source;
}

export function definitions(rows: readonly (readonly [string, string])[]): Markup {
  return html`<dl>${rows.map(([term, value]) => html`<dt>${term}</dt><dd>${value}</dd>`)}</dl>\n`;
}

/** The first row is the header. On a phone, each other row becomes a block of labelled values. */
export function table(content: Table): Markup {
  const [header, ...rows] = content.map((row) => row.map(cellOf));
  // Only long words may break, or a narrow column would split its numbers.
  const mark = (text: string): Fragment => (LONG_WORD.test(text) ? html` class="long"` : '');
  const cells = (row: readonly Cell[]): Markup[] =>
    row.map(({ text, isBest }, i) => {
      const value = isBest ? html`<strong>${text}</strong>` : text;
      return html`<td data-label="${header[i].text}"${mark(text)}>${value}</td>`;
    });
  return html`<div class="scroll"><table>
<thead><tr>${header.map(({ text }) => html`<th${mark(text)}>${text}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${cells(row)}</tr>\n`)}</tbody>
</table></div>\n`;
}

export function blankDocument(): Document {
  return parseHTML('<!doctype html><html><body></body></html>').document;
}

/** Drawn at two widths, because a wide chart shrunk to a phone has unreadable labels. */
export function chart(draw: (options: ChartOptions) => HTMLElement): Markup[] {
  const document = blankDocument();
  return Object.entries(CHART_WIDTHS).map(
    ([name, width]) =>
      html`<div class="${name}">${new Markup(draw({ document, width }).outerHTML)}</div>\n`,
  );
}
