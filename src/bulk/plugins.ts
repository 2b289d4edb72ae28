/** Loads plugins: modules that export helpers, components and hooks, which each thread can import for itself. */

import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { FanfoldError, messageOf, readError } from '../base/diagnostics.js';
import type { RenderOptions } from '../render/options.js';

const TABLES = ['helpers', 'handlebarsHelpers', 'components'] as const;
const HOOKS = ['onField', 'onPageSetup', 'onLineBreaks', 'resolve'] as const;

export type Plugin = Pick<RenderOptions, (typeof TABLES)[number] | (typeof HOOKS)[number]>;

async function loadPlugin(file: string): Promise<Plugin> {
  await stat(file).catch((error: unknown) => Promise.reject(readError('the plugin', file, error)));
  const location = { file };
  const module = (await import(pathToFileURL(resolve(file)).href).catch((cause: unknown) => {
    throw new FanfoldError('invalid-module', `The plugin cannot be loaded: ${messageOf(cause)}`, {
      location,
      cause,
    });
  })) as Plugin & { default?: Plugin };
  const plugin = { ...module.default, ...module };
  if ([...TABLES, ...HOOKS].some((name) => plugin[name] !== undefined)) return plugin;
  throw new FanfoldError(
    'invalid-module',
    `The plugin exports none of ${[...TABLES, ...HOOKS].join(', ')}.`,
    {
      location,
      hint: 'Write it as: export const helpers = { shout: (text) => `${text}!` };',
    },
  );
}

/** Wraps a hook so that its errors name the plugin's file, since the command prints no stack. */
function withPluginName(file: string, name: string, hook: unknown): unknown {
  if (typeof hook !== 'function') return hook;
  const fail = (cause: unknown): never => {
    throw new FanfoldError('invalid-module', `${name} of the plugin ${file} failed: ${messageOf(cause)}`, {
      cause,
    });
  };
  return (event: unknown): unknown => {
    try {
      const result: unknown = hook(event);
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (cause) {
      return fail(cause);
    }
  };
}

/** The options that these modules export. Of two helpers or components with one name, the later file's wins. */
export async function loadPlugins(files: readonly string[] = []): Promise<Plugin> {
  const helpers = {};
  const handlebarsHelpers = {};
  const components = {};
  const hooks: Record<string, unknown> = {};
  for (const file of files) {
    const plugin = await loadPlugin(file);
    Object.assign(helpers, plugin.helpers);
    Object.assign(handlebarsHelpers, plugin.handlebarsHelpers);
    Object.assign(components, plugin.components);
    for (const name of HOOKS.filter((hook) => plugin[hook] !== undefined)) {
      if (name in hooks)
        throw new FanfoldError('usage', `Only one plugin can export ${name}.`, { location: { file } });
      hooks[name] = withPluginName(file, name, plugin[name]);
    }
  }
  return { helpers, handlebarsHelpers, components, ...hooks };
}
