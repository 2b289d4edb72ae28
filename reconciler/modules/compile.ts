/** Compiles the source of one TypeScript or JSX module to a CommonJS-style function. */

import { compileFunction } from 'node:vm';
import { transform, type Transform } from 'sucrase';
import { FanfoldError, messageOf } from '../../src/base/diagnostics.js';
import type { ModuleText } from './runtime.js';

export type ModuleFunction = (
  ...given: [exports: unknown, require: unknown, module: unknown, meta: unknown]
) => void;

/** Replaces `import.meta`, which a function cannot use. It has the same length, so columns stay right. */
const META = '_importMeta';

function transformsFor(path: string): Transform[] {
  if (/\.[cm]?ts$/.test(path)) return ['typescript', 'imports'];
  return path.endsWith('.tsx') ? ['typescript', 'jsx', 'imports'] : ['jsx', 'imports'];
}

/** Compiles a module to a function. Every line keeps its number, so stacks need no source map. */
export function compileModule(source: string, path: string, text: ModuleText): ModuleFunction {
  let lines: string[];
  try {
    const settings = { jsxRuntime: 'automatic', disableESTransforms: true, filePath: path } as const;
    lines = transform(source, { ...settings, transforms: transformsFor(path) }).code.split('\n');
  } catch (cause) {
    const { loc } = cause as { loc?: { line: number; column: number } };
    const reason = messageOf(cause)
      .replace(/^Error transforming .*?: /, '')
      .replace(/\.?( \(\d+:\d+\))?$/, '');
    const location = loc ? { ...text.at(loc.line), column: loc.column } : { file: text.file };
    throw new FanfoldError('invalid-module', `Cannot read the code: ${reason}.`, { location, cause });
  }
  for (;;) {
    try {
      const parameters = ['exports', 'require', 'module', META];
      return compileFunction(lines.join('\n'), parameters, { filename: path }) as ModuleFunction;
    } catch (cause) {
      const [message, stack] = [messageOf(cause), (cause as Error).stack ?? ''];
      const line = Number(/:(\d+)\n/.exec(stack)?.[1]);
      // The syntax error points at an `import.meta` that is real code, so one in a string is left alone.
      const column = (/^(\s*)\^/m.exec(stack.split('\n')[2] ?? '')?.[1] ?? '').length;
      const at = message.includes('import.meta')
        ? (lines[line - 1]?.lastIndexOf('import.meta', column || Infinity) ?? -1)
        : -1;
      if (at < 0) {
        const waits = /\bawait\b/.test(message + lines[line - 1]);
        throw new FanfoldError('invalid-module', `Cannot read the code: ${message}.`, {
          location: line ? text.at(line) : { file: text.file },
          hint: waits
            ? 'A template cannot await at its top level. Keep the promise, and read it with use().'
            : undefined,
          cause,
        });
      }
      lines[line - 1] = lines[line - 1]!.slice(0, at) + META + lines[line - 1]!.slice(at + META.length);
    }
  }
}
