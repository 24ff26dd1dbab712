/** Text that is already HTML. Anything else that enters a page is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Fragment = string | number | Markup | undefined | readonly Fragment[];

function render(fragment: Fragment): string {
  if (fragment instanceof Markup) return fragment.source;
  if (Array.isArray(fragment)) return fragment.map(render).join('');
  return String(fragment ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(strings: TemplateStringsArray, ...fragments: Fragment[]): Markup {
  return new Markup(strings.map((text, i) => text + render(fragments[i])).join(''));
}
