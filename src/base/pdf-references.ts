/** Writes references to the objects of a PDF file (ISO 32000-1, 7.3.10). */

export const reference = (id: number): string => `${id} 0 R`;
export const references = (ids: readonly number[]): string => `[${ids.map(reference).join(' ')}]`;
