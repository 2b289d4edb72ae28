import fc from 'fast-check';
import { createElement, Fragment } from 'react';
import { test } from 'vitest';
import * as elements from '../../../reconciler/index.js';
import { Section, TableRegion } from '../../../reconciler/index.js';
import { expectSame } from '../../reconciler/support.js';

const Through = ({ children }) => children;

test('any tree gives the bytes of XML, wherever components stand in it', async () => {
  const node = (name, props, children) =>
    fc.record({
      name: fc.constant(name),
      props: fc.record(props, { requiredKeys: [] }),
      children,
      wrapped: fc.boolean(),
    });
  const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
  const text = { color: fc.constantFrom('red', 'navy'), fontSize: fc.integer({ min: 6, max: 14 }) };
  const boxed = { ...text, padding: fc.integer({ min: 0, max: 9 }), border: fc.constant('1 solid') };
  const field = fc.constantFrom('A', 'B', 'C').map((name) => ({ field: name }));
  const { block } = fc.letrec((tie) => ({
    inline: fc.oneof(
      { maxDepth: 2 },
      field,
      node('Br', {}, fc.constant([])),
      node('B', text, few(tie('inline'), 1)),
    ),
    row: node('Row', text, fc.array(node('Cell', boxed, few(tie('block'))), { minLength: 2, maxLength: 2 })),
    block: fc.oneof(
      { maxDepth: 3 },
      node('P', boxed, few(tie('inline'))),
      node('Box', boxed, few(tie('block'))),
      node('List', {}, few(node('Item', text, few(tie('block'), 1)))),
      node('Table', {}, few(tie('row'))),
    ),
  }));
  const toXml = ({ field, name, props, children }) => {
    if (field) return `{{${field}}}`;
    const attributes = Object.entries(props).map(([key, value]) => ` ${key.replace('S', '-s')}="${value}"`);
    return `<${name.toLowerCase()}${attributes.join('')}>${children.map(toXml).join('')}</${name.toLowerCase()}>`;
  };
  const toJsx = ({ field, name, props, children, wrapped }, record) => {
    if (field) return record[field];
    const element = createElement(elements[name], props, ...children.map((child) => toJsx(child, record)));
    return wrapped ? <Through>{element}</Through> : element;
  };
  const value = fc.constantFrom('', null, 'x', 'two  words', 'a\nb', 7);
  const rows = fc.array(fc.record({ A: value, B: value, C: value }), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(few(block, 1), rows, (blocks, Rows) =>
      expectSame(
        <Section size="A3">
          <TableRegion name="Rows">
            {(record) => createElement(Fragment, null, ...blocks.map((one) => toJsx(one, record)))}
          </TableRegion>
        </Section>,
        `<section size="A3">{{TableStart:Rows}}${blocks.map(toXml).join('')}{{TableEnd:Rows}}</section>`,
        { Rows },
      ),
    ),
    { seed: Number(process.env.FANFOLD_SEED ?? 5), numRuns: Number(process.env.FANFOLD_RUNS ?? 60) },
  );
});
