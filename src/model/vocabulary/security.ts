/** The `<security>` element, which encrypts the PDF. */

import { PERMISSIONS, type Permission } from '../security.js';
import { attribute, listOf, oneOf, TEXT, valueType, type ElementSpec } from './types.js';

const EXPECTED = `all, none, or some of ${PERMISSIONS.join(', ')}`;
const SOME = listOf(oneOf(...PERMISSIONS), EXPECTED);
const ALLOWED = valueType<readonly Permission[]>(EXPECTED, (text) =>
  text.trim() === 'all' ? PERMISSIONS : /^\s*(none)?\s*$/.test(text) ? [] : SOME.parse(text),
);

/** If an empty merged value counted as absent, a gap in the data would leave the file unprotected. */
const emptyCounts = { emptyCounts: true };

export const SECURITY_ELEMENTS: Readonly<Record<string, ElementSpec>> = {
  security: {
    description: 'Encrypts the file, with a password to open it and limits on what readers may do.',
    standsIn: ['document'],
    holds: [],
    styled: false,
    attributes: {
      'user-password': attribute(TEXT, 'Opens the file. Without it, the file opens for anyone.', emptyCounts),
      'owner-password': attribute(
        TEXT,
        'Opens the file and lifts the limits. Without it, nobody can.',
        emptyCounts,
      ),
      allow: attribute(
        ALLOWED,
        'What readers may do, such as "print copy". The default is all.',
        emptyCounts,
      ),
      encryption: attribute(
        oneOf('aes-256', 'aes-128'),
        'The cipher. The default is aes-256; aes-128 is for readers from before 2012.',
      ),
    },
  },
};
