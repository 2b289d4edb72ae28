/**
 * Compiles `<security>`: the passwords, cipher and permissions of a file. No message may show a password, and an
 * empty field in one is an error.
 */

import { FanfoldError, locate } from '../../base/diagnostics.js';
import { passwordOf } from '../../model/passwords.js';
import {
  PERMISSIONS,
  type Cipher,
  type Password,
  type Permission,
  type Security,
} from '../../model/security.js';
import type { Expression, Field, TemplateElement, Text } from '../../template/syntax.js';
import type { MergeContext } from '../context.js';
import { located } from '../expressions/index.js';
import { compileWhole } from '../regions/index.js';
import type { Emit } from '../regions/lazy-sequence.js';
import type { Evaluate, Scope } from '../scope.js';
import { samePassword } from '../settings-collector.js';
import { compileAttribute, compileField } from './attributes.js';

/** Errors whose messages quote the bad value, which here is secret. */
const QUOTING = ['invalid-value', 'ambiguous-value'];
/** What JavaScript makes of an absent field when it is joined to other text. */
const SPELLED_NOTHING = /undefined|^null|null$|[^a-zA-Z]null[^a-z]/;

interface MergedPassword {
  text: string;
  lacksValue: boolean;
}

/** The values that `concat` joins in an expression, one of which could be empty unnoticed. */
function joinedIn(expression: Expression): Expression[] {
  if (expression.kind !== 'call' || expression.name === 'default') return [];
  const own = expression.name === 'concat' ? expression.args.filter(({ kind }) => kind !== 'literal') : [];
  return [...own, ...expression.args.flatMap(joinedIn)];
}

function compilePart(part: Text | Field, context: MergeContext): Emit<MergedPassword> {
  if (part.kind === 'text') return (_, password) => void (password.text += part.text);
  const { expression: whole } = part;
  const fromCode = whole.kind === 'call' && whole.supply !== undefined;
  const textsIn = [whole, ...joinedIn(whole)].map((expression) =>
    compileField({ ...part, expression }, context),
  );
  return (scope, password) => {
    const values = textsIn.map((textIn) => textIn(scope));
    for (const value of values) {
      scope.run.listener.secret?.(value);
      password.lacksValue ||= value.trim() === '' || (fromCode && SPELLED_NOTHING.test(value));
    }
    password.text += values[0]!;
  };
}

function compilePassword(
  element: TemplateElement,
  name: string,
  context: MergeContext,
): (scope: Scope, cipher: Cipher) => Password | undefined {
  const attribute = element.attributes.get(name);
  if (!attribute) return () => undefined;
  const { parts, location } = attribute;
  const emit = compileWhole(
    parts,
    { ...context, recovers: false },
    compilePart,
    (text, password) => void (password.text += text),
  );
  const secretIn = (scope: Scope): MergedPassword => {
    try {
      const password = { text: '', lacksValue: false };
      emit(scope, password);
      return password;
    } catch (error) {
      if (!(error instanceof FanfoldError && QUOTING.includes(error.code))) throw error;
      throw new FanfoldError(error.code, `A value in the ${name} is not what its helper needs.`, {
        location: error.location,
        hint: 'The value is secret, and so is not shown. Look at this record in the data.',
      });
    }
  };
  return (scope, cipher) => {
    try {
      const { text, lacksValue } = secretIn(scope);
      // What is left of "ACME-{{Pin}}" without its field is no secret.
      if (!lacksValue) return passwordOf(text, cipher, name);
      throw new FanfoldError(
        // Outside the records, this code makes the setting wait for them, since they may have the field.
        scope.parent ? 'invalid-value' : 'unknown-field',
        `A field in the ${name} is empty, so the file cannot be protected.`,
        {
          hint: 'Fill it in the data. To leave such files unprotected, put a condition around <security>.',
        },
      );
    } catch (error) {
      throw locate(error, location, scope.describe());
    }
  };
}

export function compileSecurity(element: TemplateElement, context: MergeContext): Evaluate<Security> {
  const { location, attributes } = element;
  const [userIn, ownerIn] = ['user-password', 'owner-password'].map((name) =>
    compilePassword(element, name, context),
  );
  const cipherIn = compileAttribute<Cipher>(element, 'encryption', context);
  const allowedIn = compileAttribute<readonly Permission[]>(element, 'allow', context);
  if (!attributes.has('user-password') && !attributes.has('allow'))
    throw new FanfoldError('invalid-attribute', 'This <security> would protect nothing.', {
      location,
      hint: 'Give it a user-password to open the file with, or limits such as allow="print".',
    });
  return located((scope) => {
    const cipher = cipherIn(scope) ?? 'aes-256';
    const [user, owner] = [userIn!(scope, cipher), ownerIn!(scope, cipher)];
    // A list that merges to nothing allows nothing.
    const listed = attributes.has('allow') ? (allowedIn(scope) ?? []) : PERMISSIONS;
    const allowed = PERMISSIONS.filter((permission) => listed.includes(permission));
    if (user && samePassword(user, owner) && allowed.length < PERMISSIONS.length)
      throw new FanfoldError(
        'invalid-value',
        'The user-password is also the owner-password, so whoever opens the file would be free of its limits.',
        { hint: 'Choose another owner-password, or leave it out.' },
      );
    return { cipher, user, owner, allowed, location, record: scope.handle };
  }, location);
}
