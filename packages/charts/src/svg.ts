import { penAt } from './figure.js';

const FONT_SIZE = 12;
/** A generous mean width, since text cannot be measured outside a browser. */
const LETTER_PIXELS = 7;
const ROW_PIXELS = 18;
const SWATCH_PIXELS = 28;
const PADDING = 8;
/** What XML forbids even as an escape. */
const NOT_XML = /[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF]/gu;

function escapeText(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Sets the labels in rows, and breaks one that is too long for a row. */
function legendOf(labels: readonly string[], width: number): { markup: string; height: number } {
  const letters = Math.max(8, Math.floor((width - SWATCH_PIXELS - 3 * PADDING) / LETTER_PIXELS));
  const piece = new RegExp(`.{1,${letters}}(?:\\s|$)|.{${letters}}`, 'gsu');
  let [x, y, markup] = [PADDING, ROW_PIXELS, ''];
  for (const [index, label] of labels.entries()) {
    const length = SWATCH_PIXELS + PADDING + LETTER_PIXELS * label.length;
    if (x > PADDING && x + length > width) [x, y] = [PADDING, y + ROW_PIXELS];
    const { stroke, strokeDasharray = 'none' } = penAt(index);
    const pen = `stroke="${stroke}" stroke-width="2" stroke-dasharray="${strokeDasharray}"`;
    markup += `<path d="M${x},${y - 4}h${SWATCH_PIXELS}" ${pen}/>`;
    for (const [row, text] of (label.match(piece) ?? []).entries()) {
      if (row > 0) y += ROW_PIXELS;
      markup += `<text x="${x + SWATCH_PIXELS + PADDING}" y="${y}">${escapeText(text)}</text>`;
    }
    x += length + 2 * PADDING;
  }
  return { markup, height: labels.length > 0 ? y + PADDING : 0 };
}

/** A chart as the text of an SVG file that needs no page: it has its legend and a white ground. */
export function toSvg(figure: HTMLElement): string {
  const drawing = figure.querySelector('svg') as SVGElement;
  const [width, height] = ['width', 'height'].map((name) => Number(drawing.getAttribute(name)));
  const labels = Array.from(figure.querySelectorAll('figcaption > *'), (item) => item.textContent);
  const legend = legendOf(labels, width);
  const total = height + legend.height;
  // Converters to PDF know neither Plot's style sheet nor `currentColor` everywhere.
  const marks = Array.from(drawing.children)
    .filter((child) => child.localName !== 'style')
    .map((child) => child.outerHTML.replaceAll('="currentColor"', '="black"'));
  const size = `width="${width}" height="${total}" viewBox="0 0 ${width} ${total}"`;
  const font = `font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} ${font}>`,
    `<title>${escapeText(drawing.getAttribute('aria-label') ?? '')}</title>`,
    `<rect width="${width}" height="${total}" fill="white"/>`,
    `<g>${legend.markup}</g>`,
    `<g transform="translate(0,${legend.height})" text-anchor="middle">`,
    ...marks,
    '</g>\n</svg>\n',
  ]
    .join('\n')
    .replace(NOT_XML, '\uFFFD');
}
