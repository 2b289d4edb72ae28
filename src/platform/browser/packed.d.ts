/** Written by scripts/browser-build.js. Each import in it is a part that a bundler can split off. */
declare module 'fanfold:packed' {
  /** The fonts and WebAssembly of dependencies, deflated and in base64. */
  export const FILES: Readonly<Record<string, () => Promise<{ default: string }>>>;
  /** The modules that are chosen by language. */
  export const MODULES: Readonly<Record<string, () => Promise<unknown>>>;
}
