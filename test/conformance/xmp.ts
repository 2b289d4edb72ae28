import { SaxesParser } from 'saxes';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

function parse(xml) {
  const open = [{ children: [] }];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ name, uri, local }) => {
    const node = { name, uri, local, text: '', children: [] };
    open.at(-1).children.push(node);
    open.push(node);
  });
  parser.on('text', (text) => (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return open[0];
}

function valueOf({ text, children }) {
  if (children.length === 0) return text;
  if (children[0].uri === RDF) return children[0].children.map(valueOf);
  return Object.fromEntries(children.map((child) => [child.name, valueOf(child)]));
}

/** The properties of an XMP packet, each with its `name`, `uri`, `local` name and `value`. Throws if it is malformed. */
export function propertiesOf(xml) {
  if (xml === '') return [];
  const descriptions = parse(xml).children[0].children[0].children;
  return descriptions.flatMap(({ children }) => children.map((node) => ({ ...node, value: valueOf(node) })));
}

export const xmpOf = ({ xmp }) =>
  Object.fromEntries(propertiesOf(xmp).map(({ name, value }) => [name, value]));
