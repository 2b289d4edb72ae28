/** Writes a file's metadata as XMP, the XML form that PDF/A and PDF/UA require. */
import { escapeXml } from '../../../base/xml-text.js';

/** A set of XMP properties in a namespace of its own. PDF/A wants each such schema described in the file. */
export interface XmpSchema {
  readonly name: string;
  readonly namespace: string;
  readonly prefix: string;
  readonly properties: readonly XmpProperty[];
}

export interface XmpProperty {
  readonly name: string;
  readonly value: string | number;
  readonly description: string;
  /** Internal values follow from the content; external ones are given from outside it. */
  readonly category: 'internal' | 'external';
}

/** What the document information dictionary says, which the XMP must repeat. */
export interface DocumentInfo {
  readonly title: string | undefined;
  readonly author: string | undefined;
  readonly subject: string | undefined;
  readonly keywords: string | undefined;
  readonly producer: string;
  readonly created: Date;
}

const PDFA = 'http://www.aiim.org/pdfa/ns';

const element = (name: string, content: string): string => `<${name}>${content}</${name}>`;
const simple = (name: string, value: string | number | undefined): string =>
  value === undefined || value === '' ? '' : element(name, escapeXml(String(value)));
const alternative = (name: string, value: string | undefined): string =>
  value ? element(name, element('rdf:Alt', `<rdf:li xml:lang="x-default">${escapeXml(value)}</rdf:li>`)) : '';
const resource = (content: string): string => `<rdf:li rdf:parseType="Resource">${content}</rdf:li>\n`;

function description(namespaces: Readonly<Record<string, string>>, content: string): string {
  const declared = Object.entries(namespaces).map(([prefix, uri]) => ` xmlns:${prefix}="${escapeXml(uri)}"`);
  return `<rdf:Description rdf:about=""${declared.join('')}>\n${content}\n</rdf:Description>\n`;
}

/** The metadata stream's text (ISO 16684-1). `archive` is the part of PDF/A, if the file claims one. */
export function xmpPacket(
  { title, author, subject, keywords, producer, created }: DocumentInfo,
  archive: number | undefined,
  schemas: readonly XmpSchema[],
): string {
  const descriptions = [
    description(
      { dc: 'http://purl.org/dc/elements/1.1/' },
      simple('dc:format', 'application/pdf') +
        alternative('dc:title', title) +
        (author ? element('dc:creator', element('rdf:Seq', simple('rdf:li', author))) : '') +
        alternative('dc:description', subject),
    ),
    description(
      { pdf: 'http://ns.adobe.com/pdf/1.3/' },
      simple('pdf:Producer', producer) + simple('pdf:Keywords', keywords),
    ),
    description(
      { xmp: 'http://ns.adobe.com/xap/1.0/' },
      simple('xmp:CreateDate', `${created.toISOString().slice(0, 19)}Z`),
    ),
    archive
      ? description(
          { pdfaid: `${PDFA}/id/` },
          simple('pdfaid:part', archive) + simple('pdfaid:conformance', 'B'),
        )
      : '',
    ...schemas.map(({ prefix, namespace, properties }) =>
      description(
        { [prefix]: namespace },
        properties.map(({ name, value }) => simple(`${prefix}:${name}`, value)).join(''),
      ),
    ),
    archive && schemas.length > 0 ? extensions(schemas) : '',
  ];
  return (
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n<x:xmpmeta xmlns:x="adobe:ns:meta/">\n' +
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n${descriptions.join('')}</rdf:RDF>\n` +
    '</x:xmpmeta>\n<?xpacket end="w"?>'
  );
}

/** The extension schemas of ISO 19005-2, 6.6.2.3. They all stand in one bag, since a property occurs once. */
function extensions(schemas: readonly XmpSchema[]): string {
  const property = ({ name, value, category, description: purpose }: XmpProperty): string =>
    resource(
      simple('pdfaProperty:name', name) +
        simple('pdfaProperty:valueType', typeof value === 'number' ? 'Integer' : 'Text') +
        simple('pdfaProperty:category', category) +
        simple('pdfaProperty:description', purpose),
    );
  const schema = ({ name, namespace, prefix, properties }: XmpSchema): string =>
    resource(
      simple('pdfaSchema:schema', name) +
        simple('pdfaSchema:namespaceURI', namespace) +
        simple('pdfaSchema:prefix', prefix) +
        element('pdfaSchema:property', element('rdf:Seq', properties.map(property).join(''))),
    );
  return description(
    { pdfaExtension: `${PDFA}/extension/`, pdfaSchema: `${PDFA}/schema#`, pdfaProperty: `${PDFA}/property#` },
    element('pdfaExtension:schemas', element('rdf:Bag', schemas.map(schema).join(''))),
  );
}
