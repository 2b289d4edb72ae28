import fc from 'fast-check';

const maybe = (name, values, rarity = 5) =>
  fc.oneof(
    { weight: rarity, arbitrary: fc.constant('') },
    fc.constantFrom(...values).map((value) => ` ${name}="${value}"`),
  );
const attributes = (...all) => fc.tuple(...all).map((parts) => parts.join(''));
const keeps = attributes(
  maybe('keep-together', [true, false]),
  maybe('keep-with-next', [true]),
  maybe('break-before', ['page', 'column'], 40),
);
const looks = attributes(
  maybe('padding', [1, 3]),
  maybe('border', ['0.5 solid', '2 solid']),
  maybe('background', ['#eee']),
);
const block = attributes(
  keeps,
  looks,
  maybe('margin', ['4 0', '12 2']),
  maybe('font-size', [5, 9]),
  maybe('min-height', [20], 20),
);

const words = fc.oneof(
  { weight: 8, arbitrary: fc.integer({ min: 1, max: 6 }) },
  fc.integer({ min: 20, max: 120 }),
);
const paragraph = fc.record({
  kind: fc.constant('p'),
  words,
  attributes: attributes(block, maybe('text-align', ['justify', 'right']), maybe('widows', [1, 3])),
});
const span = (most) => fc.oneof({ weight: 5, arbitrary: fc.constant(1) }, fc.integer({ min: 2, max: most }));

function blocks(depth, most) {
  if (depth === 0) return fc.array(paragraph, { minLength: 1, maxLength: 2 });
  const inner = blocks(depth - 1, 3);
  const cell = fc.record({
    colspan: span(3),
    rowspan: span(9),
    attributes: attributes(looks, maybe('vertical-align', ['middle', 'bottom'])),
    children: fc.oneof({ weight: 6, arbitrary: blocks(0) }, inner),
  });
  const row = fc.record({
    attributes: attributes(keeps, maybe('height', [25], 10)),
    repeat: fc.nat(9),
    cells: fc.array(cell, { minLength: 3, maxLength: 3 }),
  });
  return fc.array(
    fc.oneof(
      { weight: 3, arbitrary: paragraph },
      fc.record({ kind: fc.constantFrom('box', 'list'), attributes: block, children: inner }),
      fc.record({ kind: fc.constant('row'), attributes: block, children: blocks(depth - 1, 2) }),
      {
        weight: 2,
        arbitrary: fc.record({
          kind: fc.constant('table'),
          attributes: attributes(keeps, maybe('border-spacing', [2])),
          columns: fc.array(fc.constantFrom('*', '2*', 'auto', '30%'), { minLength: 1, maxLength: 3 }),
          header: fc.constantFrom('', 'all', 'not-first'),
          footer: fc.constantFrom('', '', 'all', 'last', 'not-last'),
          rows: fc.array(row, { minLength: 1, maxLength: 3 * most }),
        }),
      },
    ),
    { minLength: 1, maxLength: most },
  );
}

export const documents = fc.record({
  width: fc.integer({ min: 300, max: 600 }),
  height: fc.integer({ min: 140, max: 500 }),
  direction: fc.constantFrom('ltr', 'ltr', 'ltr', 'rtl'),
  footer: fc.constantFrom('', 'all', 'last', 'not-last'),
  sections: fc.array(
    fc.record({
      columns: fc.constantFrom(1, 1, 2),
      start: fc.constantFrom('page', 'continuous'),
      children: blocks(2, 4),
    }),
    { minLength: 1, maxLength: 2 },
  ),
});

/** Writes a document whose body words are all different. `flows` lists the words that must print one after another. */
export function write({ width, height, direction, footer, sections }) {
  let count = 0;
  const flows = [[]];
  const apart = (children) => children.map((child) => writeBlock(child, flows[flows.push([]) - 1])).join('');
  const stacked = (children, flow) => children.map((child) => writeBlock(child, flow)).join('');

  function writeRows({ rows, columns }) {
    const coveredUntil = columns.map(() => 0);
    return rows.map((row, index) => {
      if (row.repeat === 0 && coveredUntil.every((end) => end <= index))
        return `<row repeat="true"><cell colspan="${columns.length}">sub</cell></row>`;
      let cells = '';
      for (let column = 0; column < columns.length; column++) {
        if (coveredUntil[column] > index) continue;
        const { colspan: wanted, rowspan, attributes: more, children } = row.cells[column];
        let colspan = 1;
        while (colspan < wanted && coveredUntil[column + colspan] <= index) colspan++;
        coveredUntil.fill(index + rowspan, column, column + colspan);
        cells += `<cell colspan="${colspan}" rowspan="${rowspan}"${more}>${stacked(children, flows[flows.push([]) - 1])}</cell>`;
      }
      return `<row${row.attributes}>${cells}</row>`;
    });
  }

  function writeBlock(node, flow) {
    const { kind, attributes: more, children } = node;
    if (kind === 'p') {
      const own = Array.from({ length: node.words }, () => `w${count++}z`);
      flow.push(...own);
      return `<p${more}>${own.join(' ')}</p>`;
    }
    if (kind === 'box') return `<box${more}>${stacked(children, flow)}</box>`;
    if (kind === 'list')
      return `<list${more}>${children.map((child) => `<item>${writeBlock(child, flow)}</item>`).join('')}</list>`;
    if (kind === 'row') return `<box layout="row" gap="4"${more}>${apart(children)}</box>`;
    const part = (name, on) => (on ? `<${name} on="${on}"><row><cell>t</cell></row></${name}>` : '');
    return `<table columns="${node.columns.join(' ')}"${more}>${part('header', node.header)}${part('footer', node.footer)}${writeRows(node).join('')}</table>`;
  }

  const body = sections.map(
    ({ columns, start, children }) =>
      `<section start="${start}" column-count="${columns}">${stacked(children, flows[0])}</section>`,
  );
  const furniture = footer
    ? `<footer on="${footer}"><p padding-top="25">foot <page-count/></p></footer>`
    : '';
  return {
    flows,
    xml: `<document size="${width} ${height}" margin="15" font-size="7" direction="${direction}"><style for="cell" padding="1"/>${furniture}${body.join('')}</document>`,
  };
}
