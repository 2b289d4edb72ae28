/**
 * Remembers which parts of a translated text are values. Layout treats those as fields and the rest as typed text, so
 * that an Arabic name in an English sentence, or a code in an Arabic one, keeps its place and its order.
 */

import type { Row } from '../../data/table.js';
import type { MergedValue } from '../../model/nodes.js';
import type { Scope } from '../scope.js';

export interface TextPiece {
  readonly text: string;
  /** Undefined for the message's own words. */
  readonly kind: MergedValue['kind'] | undefined;
}

/** By record and text, since JSX code hands a message on as a bare string. */
const piecesByRow = new WeakMap<Row, Map<string, readonly TextPiece[]>>();

export function joinPieces(pieces: readonly TextPiece[], { row }: Scope): string {
  const text = pieces.map((piece) => piece.text).join('');
  piecesByRow.set(row, (piecesByRow.get(row) ?? new Map()).set(text, pieces));
  return text;
}

/** Undefined unless `t` has given this text for this record or one around it. */
export function piecesOf(text: string, scope: Scope | undefined): readonly TextPiece[] | undefined {
  if (!scope?.run.binding.messages) return undefined;
  return piecesByRow.get(scope.row)?.get(text) ?? piecesOf(text, scope.parent);
}
