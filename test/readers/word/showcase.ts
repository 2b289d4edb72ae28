import {
  borders,
  cell,
  docx,
  group,
  item,
  list,
  p,
  picture,
  r,
  raw,
  row,
  section,
  set,
  style,
  table,
  textBox,
  uses,
} from './document.js';

/** Documents with no merge fields, which a word processor prints just as we should. */

const A4 = 'pgSz:w=11906,h=16838 pgMar:top=1440,right=1440,bottom=1440,left=1440,header=708,footer=708';
const defaults = {
  run: 'rFonts:ascii=Calibri,hAnsi=Calibri sz=22',
  paragraph: 'spacing:after=160,line=259,lineRule=auto',
};
const prose = (name, count) =>
  `${name} ` +
  'the quick brown fox jumps over the lazy dog while the conformanceChecker counts his beans. '.repeat(count);
const ALL = 'top left bottom right';
const WATERMARK = raw(
  '<w:r><w:pict><v:shape id="PowerPlusWaterMarkObject1" type="#_x0000_t136" fillcolor="silver" stroked="f" style="position:absolute;width:412pt;height:165pt;rotation:315;z-index:-1;' +
    'mso-position-horizontal:center;mso-position-horizontal-relative:margin;mso-position-vertical:center;mso-position-vertical-relative:margin">' +
    '<v:fill opacity=".5"/><v:textpath style="font-family:Calibri;font-size:1pt" string="DRAFT"/></v:shape></w:pict></w:r>',
);

const banded = (type, content) => `<w:tblStylePr w:type="${type}">${content}</w:tblStylePr>`;
export const STYLES =
  style('Heading1', {
    name: 'heading 1',
    on: 'Normal',
    paragraph: 'keepNext spacing:before=240,after=0 outlineLvl=0',
    run: 'color=2F5496 sz=32',
  }) +
  style('Heading2', {
    name: 'heading 2',
    on: 'Heading1',
    paragraph: 'spacing:before=40 outlineLvl=1',
    run: 'b sz=26',
  }) +
  style('ListParagraph', {
    name: 'List Paragraph',
    on: 'Normal',
    paragraph: 'ind:left=720 contextualSpacing',
  }) +
  style('Hyperlink', { type: 'character', run: 'color=0563C1 u=single' }) +
  style('Banded', {
    type: 'table',
    paragraph: 'spacing:after=0,line=240,lineRule=auto',
    more:
      group(
        'tblPr',
        set('tblStyleRowBandSize=1') +
          borders('tblBorders', `${ALL} insideH insideV`, 'val=single,sz=4,color=8EAADB') +
          group('tblCellMar', 'left:w=108,type=dxa right:w=108,type=dxa'),
      ) +
      banded('firstRow', group('rPr', 'b color=FFFFFF') + group('tcPr', 'shd:val=clear,fill=4472C4')) +
      banded(
        'lastRow',
        group('rPr', 'b') + group('tcPr', borders('tcBorders', 'top', 'val=double,sz=4,color=4472C4')),
      ) +
      banded('band1Horz', group('tcPr', 'shd:val=clear,fill=D9E2F3')),
  });

export function showcase(png) {
  const options = (parts = {}) => ({
    defaults,
    media: { png1: png },
    links: { site: 'https://example.com/' },
    parts: { styles: STYLES, ...parts },
  });
  const listed = (id, level, text) =>
    p(text, set('pStyle=ListParagraph') + group('numPr', `ilvl=${level} numId=${id}`));
  const tabs = (stops, text) => p(text, group('tabs', stops));
  const framed =
    borders('pBdr', ALL, 'val=single,sz=8,space=4,color=C00000') + set('shd:val=clear,fill=FDE9D9');
  const numbering =
    list(1, ['decimal', '%1.'], ['lowerLetter', '%1.%2)'], ['lowerRoman', '(%3)']) +
    list(2, ['bullet', '\uf0b7', 'Symbol'], ['bullet', '\uf0a7', 'Wingdings']);
  return {
    text: docx(
      [
        p('Paragraphs', 'pStyle=Heading1'),
        p(
          `Plain ${r('b', 'bold')} ${r('i', 'italic')} ${r('u=double', 'double')} ${r('strike', 'struck')} ${r('highlight=yellow', 'marked')} ${r('caps', 'caps')} ${r('smallCaps', 'Small Caps')} x${r('vertAlign=superscript', '2')} ${r('sz=40 color=C00000', 'large')} ${raw(`<w:hyperlink r:id="site"><w:r>${group('rPr', 'rStyle=Hyperlink')}<w:t>link</w:t></w:r></w:hyperlink>`)}`,
        ),
        p(prose('Justified', 3), 'ind:firstLine=567 jc=both'),
        p(
          prose('Hanging', 3),
          'spacing:before=360,line=360,lineRule=auto ind:left=1134,right=1134,hanging=567',
        ),
        p(prose('Exact', 2), 'spacing:line=400,lineRule=exact'),
        p(prose('Least', 2), 'spacing:line=400,lineRule=atLeast'),
        p('Tabs and lists', 'pStyle=Heading2'),
        tabs('tab:val=center,pos=4513 tab:val=right,leader=dot,pos=9026', 'Left\tMiddle\tRight'),
        tabs('tab:val=decimal,pos=3000', 'Price\t1,234.50\tnext\tstop'),
        p('Indented\tone\ttwo   three spaces', 'ind:left=300'),
        listed(1, 0, prose('First', 2)),
        listed(1, 1, 'Inner'),
        listed(1, 2, 'Innermost'),
        p('Between'),
        item(1, 0, 'Second'),
        listed(2, 0, 'Bullet'),
        listed(2, 1, 'Square'),
        p('Framed¶Together', framed),
        p('Ending'),
        section(A4),
      ],
      options({ numbering }),
    ),
    tables: docx(
      [
        table(
          [100, 250, 100],
          [
            row(['Code', 'Name', 'Amount'], 'tblHeader'),
            ['A1', prose('Long', 1), p('10.00', 'jc=right')],
            ['B2', 'Short', p('5.00', 'jc=right')],
            ['C3', 'Other', p('1.00', 'jc=right')],
            [cell('Total', 'gridSpan=2'), p('16.00', 'jc=right')],
          ],
          'tblStyle=Banded tblLayout:type=fixed tblLook:val=0460',
        ),
        p('Merged'),
        table(
          [80, 120, 100],
          [
            [
              cell('Tall', 'vMerge=restart shd:val=pct20,color=000000,fill=FFFFFF vAlign=center'),
              cell('Wide', 'gridSpan=2'),
            ],
            row(
              [
                cell('', 'vMerge'),
                cell('Low', 'vAlign=bottom'),
                cell('Red', borders('tcBorders', ALL, 'val=single,sz=18,color=FF0000')),
              ],
              'trHeight:val=900',
            ),
            [
              cell(table([40, 40], [['in', 'ner']], 'tblStyle=Banded tblLook:val=0600') + p(), 'gridSpan=2'),
              cell('Dark', 'shd:val=clear,fill=111111'),
            ],
          ],
          set('jc=center tblLayout:type=fixed') +
            borders('tblBorders', `${ALL} insideH insideV`) +
            group('tblCellMar', 'top:w=60,type=dxa left:w=108,type=dxa right:w=108,type=dxa'),
        ),
        p('Ending'),
        section(A4),
      ],
      options(),
    ),
    pictures: docx(
      [
        p(picture('png1', 80, 80, { x: 0, wrap: 'Square' }) + prose('Beside', 7)),
        p(
          textBox(p('Boxed¶Words'), 130, 70, {
            x: 'right',
            from: ['margin', 'paragraph'],
            wrap: 'Square',
            form: 'roundRect',
          }) + prose('Before', 7),
        ),
        p(
          `Inline ${picture('png1', 40, 40)} cropped ${picture('png1', 40, 20, { crop: 'b="50000"' })} round ${picture('png1', 40, 40, { form: 'ellipse' })} end`,
        ),
        p(
          picture('png1', 100, 100, { x: 400, y: 650, from: ['page', 'page'], behind: 1, turn: 30 }) +
            'Ending',
        ),
        // LibreOffice leaves most of a line free under such a picture, so no word here is compared.
        p(picture('png1', 60, 60, { x: 'center', y: 5, wrap: 'TopAndBottom' }) + prose('below', 2)),
        section(A4, uses('header1')),
      ],
      options({ header1: p(WATERMARK + 'Header') }),
    ),
    sections: docx(
      [
        p(
          'Cover⤓Second⤓Third',
          section(
            `${A4} titlePg`,
            uses('header1') +
              uses('header2', 'first') +
              uses('header3', 'even') +
              uses('footer1') +
              uses('footer1', 'even'),
          ),
        ),
        p('Title', section(A4)),
        p(`${prose('Columns', 9)}¶${prose('More', 9)}`),
        p('', section(`type=continuous ${A4} cols:num=2,space=708`)),
        p('After', section(`type=continuous ${A4}`)),
        p('Landscape'),
        section(
          'pgSz:w=16838,h=11906,orient=landscape pgMar:top=1440,right=1440,bottom=1440,left=1440,header=708,footer=708',
        ),
      ],
      options({
        settings: set('evenAndOddHeaders'),
        header1: p('Odd', 'jc=right'),
        header2: p('First', 'jc=center'),
        header3: 'Even',
        footer1: p('Page ⟦PAGE¦0⟧ of ⟦NUMPAGES¦0⟧', 'jc=center'),
      }),
    ),
  };
}
