import { describe, expect, test } from 'vitest';
import { client, coordinator, server } from './queue.js';
import { hasRedis } from './redis.js';

describe.skipIf(!hasRedis)('an address that asks for TLS', () => {
  test('never sends its password in the clear, however it is spelt', async () => {
    const { port, url } = await server();
    const redis = client(url);
    await redis.call('ACL', 'SETUSER', 'ann', 'on', '>sesame', '+@all', '~*', '&*');
    const place = `ann:sesame@127.0.0.1:${port}`;
    const spellings = [
      `REDISS://${place}`,
      `Rediss://${place}`,
      ` rediss://${place}`,
      `redis\ts://${place}`,
      `rediss://${place}?tls=`,
      `redis://${place}?ssl=true`,
      `redis://${place}?TLS=1`,
    ];
    // This server speaks no TLS, so only a client that speaks plainly gets as far as its workers.
    const outcomeAt = (address) => coordinator(address).catch(({ message }) => message);
    const [plain, ...secure] = await Promise.all([`REDIS://${place}`, ...spellings].map(outcomeAt));
    expect(plain).toMatch(/has no workers/);
    for (const outcome of secure) expect(outcome).toMatch(/^Cannot use the queue at rediss:/);
  });
});
