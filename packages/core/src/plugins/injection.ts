/** A name, a symbol or a class. */
export type ServiceToken<Service = unknown> =
  string | symbol | (abstract new (...parameters: never[]) => Service);

/** The user's own objects, for the plugins that list them in `injects`. */
export interface Injection {
  readonly services?: Readonly<Record<string | symbol, unknown>>;
  /** Asked for whatever `services` lacks: a tsyringe container, or anything with `resolve`. */
  readonly container?: { resolve(token: never): unknown };
}

export function describeToken(token: ServiceToken): string {
  if (typeof token === 'function') return token.name;
  return typeof token === 'symbol' ? (token.description ?? '') : token;
}
