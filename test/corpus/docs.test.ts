import { join } from 'node:path';
import { expect, test } from 'vitest';
import { follow } from '../docs/follow.js';
import { tool } from '../support/command.js';

test('the examples of docs/signing.md give valid signatures', async () => {
  const folder = await follow('docs/signing.md');
  for (const file of ['out/1041.pdf', 'invoice.pdf'])
    expect(tool('pdfsig', ['-nocert', join(folder, file)])).toContain('Signature is Valid');
});
