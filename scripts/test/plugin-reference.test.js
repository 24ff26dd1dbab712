import { expect, test } from 'vitest';
import { pluginReference } from '../plugin-reference.js';

test('the plugin reference is up to date', async () => {
  await expect(pluginReference()).toMatchFileSnapshot('../../docs/reference.md');
});
