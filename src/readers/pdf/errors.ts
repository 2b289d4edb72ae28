/** The errors for a PDF file that cannot be used. */

import { FanfoldError } from '../../base/diagnostics.js';

export function unusable(name: string, reason: string, hint?: string, cause?: unknown): FanfoldError {
  return new FanfoldError('invalid-pdf', `Cannot use the PDF "${name}": ${reason}.`, { hint, cause });
}

export function unpacksTooLarge(name: string): FanfoldError {
  const message = `Cannot use the PDF "${name}": its tables of objects unpack to far more than a file of its size needs.`;
  return new FanfoldError('limit', message, { hint: 'Get a new copy, or export it again.' });
}

export function damaged(name: string, what: string, cause?: unknown): FanfoldError {
  const detail = what.replace(/[^ -~]/g, '?').slice(0, 120);
  return unusable(name, `it is damaged (${detail})`, 'Get a new copy, or export it again.', cause);
}

export function locked(name: string, text: string, password: string | undefined, hint: string): FanfoldError {
  if (!/\/Filter\s*\/Standard/.test(text))
    return unusable(name, 'it is locked with a certificate or a plug-in', 'Get a copy that is not.');
  // The library turns every password into UTF-8, which only AES-256 expects.
  if (/[^ -~]/.test(password ?? '') && !text.includes('/AESV3'))
    return unusable(
      name,
      'with its older cipher, only a password in ASCII can be used',
      'Unlock it with another program first.',
    );
  const reason = password === undefined ? 'it is locked with a password' : 'the password does not open it';
  return new FanfoldError('locked-pdf', `Cannot use the PDF "${name}": ${reason}.`, { hint });
}
