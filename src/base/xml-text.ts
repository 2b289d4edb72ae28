/** Small helpers for the text and names of XML. */

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

/** Text as the content of an XML element, or of an attribute in double quotes. */
export const escapeXml = (text: string): string => text.replace(/[&<>"\r]/g, (sign) => ENTITIES[sign]!);

/** A name without its namespace prefix: `w:p` becomes `p`. */
export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
