import { expect, test } from 'vitest';
import { Area, Document, Field, Fill, GroupRegion, P, PdfPages, Section } from '../../../reconciler/index.js';
import { expectSame, faultOf } from '../../reconciler/support.js';
import { existing, formPdf } from './support.js';

const files = { 'head.pdf': existing(['Head']), 'f.pdf': formPdf() };

test('stationery, inserted pages and fills are the same from JSX', async () => {
  await expectSame(
    <Document>
      <GroupRegion name="Row">
        {(row) => (
          <>
            <Section stationery="head.pdf">
              <P>{row.Name}</P>
            </Section>
            <PdfPages src="f.pdf" flatten>
              <Fill name="Name" value={row.Name} />
              <Fill name="Agree" value={row.Yes} />
              <Fill name="Notes" />
              <Area x={10} y={270}>
                <Field name="Name" />
              </Area>
            </PdfPages>
          </>
        )}
      </GroupRegion>
    </Document>,
    `{{GroupStart:Row}}<section stationery="head.pdf"><p>{{Name}}</p></section>
    <pdf-pages src="f.pdf" flatten="true"><fill name="Name" value="{{Name}}"/><fill name="Agree" value="{{Yes}}"/>
    <fill name="Notes"/><area x="10" y="270">{{Name}}</area></pdf-pages>{{GroupEnd:Row}}`,
    {
      Row: [
        { Name: 'a', Yes: true, Notes: 'n' },
        { Name: '', Yes: false, Notes: 'm' },
        { Name: null, Yes: null, Notes: '' },
      ],
    },
    { resolve: ({ src }) => files[src] },
  );
});

test('the path of stationery may have come from the data, and so is confined', async () => {
  expect((await faultOf(<Section stationery="../outside.pdf" />)).code).toBe('not-allowed');
});
