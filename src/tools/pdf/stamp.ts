/** Draws a text, or a page of another PDF, over or under a file's pages, for `fanfold pdf stamp`. */

import { PdfDict } from '@libpdf/core';
import { reference } from '../../base/pdf-references.js';
import { invert } from '../../model/matrix.js';
import { chain } from '../../readers/pdf/geometry.js';
import { PdfImports } from '../../readers/pdf/imports.js';
import type { SourcePage } from '../../readers/pdf/source.js';
import { serializeNumbers } from '../../readers/pdf/syntax.js';
import type { PdfTask } from './output.js';
import type { Rewriting } from './rewrite.js';
import { MARGIN, sharesOf, type Stamp } from './stamp-options.js';
import { renderTextStamps } from './stamp-text.js';

/** Prepares the stamps, and gives the function with which `rewrite` adds them to `pages`. */
export async function stamperFor(
  stamp: Stamp,
  pages: readonly SourcePage[],
  task: PdfTask,
): Promise<Rewriting['stamper']> {
  const { pdf, behind, opacity = 1 } = stamp;
  const overlays = pdf
    ? new Map(pages.map((page) => [page, pdf]))
    : await renderTextStamps(stamp, pages, task);
  const [left, above] = sharesOf(pdf && stamp.position);
  return (file, copier) => {
    const imports = PdfImports.of({ file });
    const stream = (operators: string): string =>
      reference(file.stream('', new TextEncoder().encode(operators)));
    const faded = new Map<number, number>();
    let opening: string | undefined;

    /**
     * The form XObject that draws a stamp. A translucent one is wrapped in a transparency group, so that it fades as
     * a whole.
     */
    const formOf = (overlay: SourcePage): number => {
      const form = imports.formOf(overlay);
      if (!pdf || opacity === 1) return form;
      const wrap = (entries: string, operators: string): number =>
        file.stream(
          `/Subtype/Form/BBox${serializeNumbers(overlay.bounds)}${entries}`,
          new TextEncoder().encode(operators),
        );
      if (!faded.has(form)) {
        const group = wrap(`/Group<</S/Transparency>>/Resources<</XObject<</X ${form} 0 R>>>>`, '/X Do');
        faded.set(
          form,
          wrap(
            `/Resources<</XObject<</X ${group} 0 R>>/ExtGState<</G<</ca ${opacity.toFixed(3)}/CA ${opacity.toFixed(3)}>>>>>>`,
            '/G gs/X Do',
          ),
        );
      }
      return faded.get(form)!;
    };

    return (page) => {
      const overlay = overlays.get(page);
      if (!overlay) return undefined;
      const { source, width, height } = page;
      const fitting = Math.min(width / overlay.width, height / overlay.height);
      // A stamp with a position keeps its size if it can, and one without covers the page.
      const scale = pdf && stamp.position ? Math.min(1, fitting) : fitting;
      const offset = (free: number, share: number): number =>
        free * share + (1 - 2 * share) * Math.min(MARGIN, free / 2);
      const [x, y] = [
        offset(width - overlay.width * scale, left),
        offset(height - overlay.height * scale, above),
      ];
      const matrix = chain(chain(overlay.upright, [scale, 0, 0, scale, x, -y]), invert(page.upright)!);

      const resources = source.dict(source.inherited(page.dict, 'Resources')) ?? new PdfDict();
      const forms = source.dict(resources.get('XObject')) ?? new PdfDict();
      let name = 'Stamp';
      while (forms.has(name)) name += '_';
      const XObject = `<<${copier.entries(forms, { [name]: reference(formOf(overlay)) })}>>`;
      const drawing = `/Artifact BMC q ${serializeNumbers(matrix).slice(1, -1)} cm/${name} Do Q EMC\n`;
      const own = page.parts.map((part) => copier.value(part));
      const parts = behind
        ? [stream(drawing), ...own]
        : [(opening ??= stream('q\n')), ...own, stream(`\n${'Q '.repeat(1 + leftOpen(page))}${drawing}`)];
      return { Resources: `<<${copier.entries(resources, { XObject })}>>`, Contents: `[${parts.join(' ')}]` };
    };
  };
}

/**
 * How many `q` operators of a page have no `Q`. The states left open would move or clip what is drawn after the
 * page.
 */
function leftOpen(page: SourcePage): number {
  const operators = new TextDecoder('latin1').decode(page.operators());
  const token = /\\[^]|[()]|%[^\r\n]*|\/[^\s()<>[\]/%]*|(?<![\w*'"])(?:[qQ]|ID)(?![\w*])/g;
  let [saved, brackets] = [0, 0];
  for (let match; (match = token.exec(operators));) {
    const [word] = match;
    if (word === '(') brackets++;
    else if (word === ')') brackets = Math.max(0, brackets - 1);
    // Inside a string, what looked like a comment or a name is only text and may hold the closing bracket, so scan it
    // again.
    else if (brackets > 0) token.lastIndex = match.index + (word[0] === '\\' ? 2 : 1);
    else if (word === 'q') saved++;
    else if (word === 'Q') saved = Math.max(0, saved - 1);
    else if (word === 'ID') {
      const end = /\sEI(?=\s)/g;
      end.lastIndex = token.lastIndex;
      token.lastIndex = end.test(operators) ? end.lastIndex : operators.length;
    }
  }
  return saved;
}
