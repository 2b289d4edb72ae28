import { existsSync } from 'node:fs';

/** The files and folders among `--data` sources, without their `NAME=`. */
export function pathsOfSources(sources: readonly string[]): string[] {
  return sources
    .filter((source) => !source.includes('://'))
    .map((source) => (existsSync(source) ? source : source.replace(/^[^=/\\]+=/, '')));
}
