import { PincerError } from '@pincer/core';

/** Other clients take TLS from the query, as in `?ssl=true`. */
const TLS_KEY = /^(tls|ssl)/i;
const SWITCHED_OFF = /^(|0|false|no|off|none|disabled?)$/i;

/**
 * A queue's URL in the one spelling that ioredis reads as meant. It uses TLS only for a text that
 * begins with exactly `rediss://`, and lets an empty `?tls=` override even that.
 */
export function parseAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An @ after the host means that an unescaped password was read as the host or the path.
  const hasStrayAt = url && `${url.pathname}${url.search}${url.hash}`.includes('@');
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || hasStrayAt) {
    throw new PincerError(
      'usage',
      'A queue is given as redis://[:password@]host[:port] or rediss://…, with any special ' +
        'character of the password percent-encoded.',
    );
  }
  for (const [key, value] of [...url.searchParams]) {
    if (!TLS_KEY.test(key)) continue;
    if (SWITCHED_OFF.test(value)) url.searchParams.delete(key);
    else url.protocol = 'rediss:';
  }
  return url;
}

/** The server's address without its user name and password, for messages. */
export function describeServer(text: string): string {
  const { protocol, host } = parseAddress(text);
  return `${protocol}//${host}`;
}
