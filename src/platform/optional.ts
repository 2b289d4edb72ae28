import { FanfoldError, messageOf, systemCodeOf } from '../base/diagnostics.js';

/** Loads a package that only some users install. `user` starts the message, as in "This database". */
export async function loadOptional<T>(
  user: string,
  name: string,
  load: () => Promise<T>,
  install = name,
): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    const missing = /MODULE_NOT_FOUND/.test(systemCodeOf(cause) ?? '');
    const message = `${user} needs the package "${name}", which ${missing ? 'is not installed' : `failed to load: ${messageOf(cause)}`}.`;
    throw new FanfoldError('missing-driver', message, {
      hint: `Install it beside fanfold: npm install ${install}`,
      cause,
    });
  }
}
