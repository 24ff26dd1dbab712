type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

/** Children that are strings become text, never markup. */
function fill<Kind extends Element>(node: Kind, attributes: Attributes, children: Child[]): Kind {
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, `${value}`);
  node.append(...children);
  return node;
}

export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  return fill(document.createElement(name), attributes, children);
}

export function svg<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Name] {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', name), attributes, children);
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function caption(...children: Child[]): HTMLElement {
  return html('p', { class: 'caption' }, ...children);
}

export function definitions(rows: readonly (readonly [Child, Child])[]): HTMLElement[] {
  return rows.flatMap(([term, meaning]) => [html('dt', {}, term), html('dd', {}, meaning)]);
}
