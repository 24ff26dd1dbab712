import { rename, writeFile } from 'node:fs/promises';
import { dot, frame, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** Writes an SVG of `lp`'s expectation against optimum ÷ total weight, a panel for each class. */
export async function writePlot(rows, path) {
  const { document } = parseHTML('<html></html>');
  const points = { x: 'satisfiable', y: (row) => row.ratios.expected.lp, fx: 'name', r: 2 };
  const drawing = plot({
    document,
    width: 1100,
    height: 360,
    marginLeft: 50,
    marginBottom: 40,
    inset: 6,
    x: { label: 'optimum ÷ total weight', ticks: 3 },
    y: { label: "lp's expectation ÷ optimum" },
    fx: { label: null },
    marks: [frame(), dot(rows, points)],
  });
  drawing.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  drawing.setAttribute('style', 'background:white;color:black');
  const draft = `${path}.${process.pid}.tmp`;
  await writeFile(draft, drawing.outerHTML);
  await rename(draft, path);
}
