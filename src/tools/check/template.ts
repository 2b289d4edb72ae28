/** The part of a check that needs no data: the template's structure, fonts, images and imported PDFs. */

import { FanfoldError, locate, type Location } from '../../base/diagnostics.js';
import { settle } from '../../base/pending.js';
import { readTemplateText } from '../../load/template-text.js';
import { helpersOf } from '../../merge/index.js';
import { Program } from '../../merge/program.js';
import { ROOT_STYLE } from '../../model/style.js';
import { folderOf } from '../../platform/paths.js';
import type { RenderOptions } from '../../render/options.js';
import { ResourceLoader } from '../../render/resources.js';
import type { Template } from '../../render/template.js';
import { includeReader } from '../../render/xml-source.js';
import { WrittenTemplate } from '../../template/index.js';
import { readXml } from '../../template/parse/index.js';
import { constantOf, descendants, type TemplateElement, type TemplateTree } from '../../template/syntax.js';
import type { Findings } from './findings.js';

/** Runs `work`. If that fails, adds the error to the findings and gives undefined. */
export async function attempt<T>(
  findings: Findings,
  work: () => T | Promise<T>,
  location?: Location,
): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof FanfoldError) || error.code === 'usage') throw error;
    locate(error, location);
    findings.reportError(error);
    return undefined;
  }
}

/** Reports every error of an XML template that needs no data. Gives the tree without the parts that are wrong. */
export function checkXml(
  file: string,
  options: RenderOptions,
  findings: Findings,
): Promise<TemplateTree | undefined> {
  let regionsAreBroken = false;
  const report = (error: FanfoldError): void => {
    if (!regionsAreBroken || !error.message.includes('outside a region')) findings.reportError(error);
    regionsAreBroken ||= error.code === 'invalid-region' && error.message.includes('{{');
  };
  return attempt(findings, async () => {
    const { xml, origin } = await readTemplateText(file, options);
    const draft = new WrittenTemplate(readXml(xml, file, report, origin), options.components);
    await draft.loadIncludes(includeReader(folderOf(file), options), report);
    const verify = (tree: TemplateTree): void =>
      new Program(tree, helpersOf(options) ?? {}).warnings.forEach(findings.warn);
    return draft.compileWithRecovery(report, { guesses: true, verify });
  });
}

async function checkPdf(
  resources: ResourceLoader,
  src: string,
  element: TemplateElement,
  secret: string,
): Promise<void> {
  const { bytes, name } = await resources.load({ src, merged: false }, 'pdf');
  // A merged password is known only with the data.
  if (element.attributes.has(secret) && !element.attributes.get(secret)!.constant) return;
  const { PdfSource } = await import('../../readers/pdf/source.js');
  await PdfSource.open(bytes, name, {
    password: constantOf(element, secret),
    hint: `Give the right one in the attribute ${secret}.`,
  });
}

/** Loads the fonts, images and PDFs that the template names, also those in branches that the data never takes. */
export async function checkAssets(
  template: Template,
  options: RenderOptions,
  findings: Findings,
): Promise<void> {
  const { document, fonts } = template.programs.tree;
  const resources = new ResourceLoader(template.folder, [], options);
  const elements = [document, ...descendants(document.children)];
  for (const { src, location } of fonts)
    await attempt(findings, () => resources.load({ src, merged: false }, 'font'), location);
  const typesetter =
    findings.hasErrors && fonts.length > 0
      ? undefined
      : await attempt(findings, () => template.typesetter(options));
  const seen = new Set<string>();
  const isNew = (what: string): boolean => !seen.has(what) && Boolean(seen.add(what));
  for (const element of elements) {
    const { name, style, location } = element;
    const src =
      name === 'image'
        ? (constantOf<string>(element, 'src') ?? constantOf<string>(element, 'href'))?.trim()
        : undefined;
    if (src && isNew(`image ${src}`))
      await attempt(findings, () => resources.load({ src, merged: false }, 'image'), location);
    const pdf = constantOf<string>(element, name === 'pdf-pages' ? 'src' : 'stationery')?.trim();
    if (pdf && isNew(`pdf ${pdf}`)) {
      const password = name === 'pdf-pages' ? 'password' : 'stationery-password';
      await attempt(findings, () => checkPdf(resources, pdf, element, password), location);
    }
    const declared = style?.declare([]);
    if (typesetter && declared?.all.fontFamily && isNew(`font ${declared.all.fontFamily.join()}`))
      await attempt(
        findings,
        () => settle(() => typesetter.lookOf(declared.resolve(ROOT_STYLE, 0))),
        location,
      );
  }
}
