import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import { project, run } from '../../bulk/support.js';
import { textsOf } from '../../support/pdf.js';

const messageIn = (cwd, name) => simpleParser(readFileSync(join(cwd, 'out', name)));

test.each(['1', '2'])(
  'a dry run on %s threads writes each message with its own document',
  async (workers) => {
    const cwd = project(3);
    expect(run(cwd, '--mail-dry-run', '--workers', workers).stderr).toContain('Wrote 3 messages as .eml');
    const message = await messageIn(cwd, '2.eml');
    expect(message).toMatchObject({
      to: { text: 'c2@example.com' },
      from: { value: [{ name: 'Billing', address: 'billing@example.com' }] },
      subject: 'Statement for Customer 2',
      text: 'Dear Customer 2,\n\nYou owe 1.5.\nBilling\n',
      attachments: [{ filename: '2.pdf', contentType: 'application/pdf' }],
    });
    expect(await textsOf(message.attachments[0].content)).toEqual(['Customer 2 owes 1.5']);
  },
);
