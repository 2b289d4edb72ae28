import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fanfold, folderWith, tool } from '../support/command.js';

const VALUES = ['Фёдор Достоевский', '北京市朝阳区', 'محمد عبد الله', 'नमस्ते दुनिया'];

function rendered(cwd, template, output, ...more) {
  const env = { FANFOLD_SIGN_PASSPHRASE: 'key' };
  const { status, stderr } = fanfold(['render', template, '-o', output, '--strict', ...more], { cwd, env });
  expect(status, stderr).toBe(0);
  return join(cwd, output);
}

const fieldsIn = (file, ...more) =>
  JSON.parse(tool('qpdf', [...more, '--json', '--json-key=acroform', file])).acroform.fields.map(
    ({ fullname, value }) => [fullname, value],
  );

test('Poppler, MuPDF and PDFium draw a value in any script as they draw that text on the page', () => {
  const page = (line) =>
    `<document size="200 120" margin="10" font-size="14" line-height="24pt">
      <style for="input" margin="0" padding="0 0 0 4" border="none" background="transparent"/><style for="p" padding-left="4"/>
      ${VALUES.map(line).join('')}</document>`;
  const cwd = folderWith({
    'fields.xml': page((value, index) => `<input name="f${index}" value="${value}"/>`),
    'text.xml': page((value) => `<p>${value}</p>`),
    'empty.xml': page(() => '<p/>'),
  });
  const readers = {
    poppler: (name) => tool('pdftoppm', ['-r', '144', '-png', '-singlefile', `${name}.pdf`, name], { cwd }),
    mupdf: (name) => tool('mutool', ['draw', '-r', '144', '-o', `${name}.png`, `${name}.pdf`], { cwd }),
    pdfium: (name) => rendered(cwd, `${name}.xml`, `${name}.png`, '--dpi', '144'),
  };
  const names = ['fields', 'text', 'empty'];
  for (const name of names) rendered(cwd, `${name}.xml`, `${name}.pdf`);
  expect(fieldsIn(join(cwd, 'fields.pdf'))).toEqual(
    VALUES.map((value, index) => [`f${index}`, `u:${value}`]),
  );
  for (const [reader, draw] of Object.entries(readers)) {
    const [fields, text, empty] = names.map((name) => {
      draw(name);
      return tool('convert', [`${name}.png`, '-blur', '0x1.5', '-depth', '8', 'gray:-'], {
        cwd,
        encoding: 'buffer',
      });
    });
    const distance = (picture) =>
      picture.reduce((sum, shade, index) => sum + Math.abs(shade - text[index]), 0);
    expect(distance(fields) / distance(empty), reader).toBeLessThan(0.15);
  }
});

test.each(['aes-256', 'aes-128'])(
  '%s covers fields, scripts, attachments, stationery, inserted pages and tags, under a signature',
  (cipher) => {
    const cwd = folderWith({
      'paper.xml': '<document><p>Letterhead</p></document>',
      'terms.xml':
        '<document><heading>Terms</heading><p><link href="https://example.com/terms">Online</link></p><input name="theirs" value="Inserted"/></document>',
      't.xml': `<document title="Secret title" lang="en" CLAIM>
      <security encryption="${cipher}" user-password="open" allow="print fill-forms"/>
      <attachment name="secret.txt" description="Secret file">Secret content</attachment>
      <section stationery="paper.pdf"><heading>Secret heading</heading><input name="own" tooltip="Secret tip" value="Secret value"/></section>
      MORE</document>`,
    });
    const template = readFileSync(join(cwd, 't.xml'), 'utf8');
    writeFileSync(
      join(cwd, 'tagged.xml'),
      template.replace('CLAIM', 'conformance="pdf/ua-1"').replace('MORE', ''),
    );
    writeFileSync(
      join(cwd, 't.xml'),
      template
        .replace('CLAIM', '')
        .replace('MORE', '<script>var Secret = 1;</script><pdf-pages src="terms.pdf"/>'),
    );
    for (const name of ['paper', 'terms']) rendered(cwd, `${name}.xml`, `${name}.pdf`);
    const key = [
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-keyout',
      'key.pem',
      '-out',
      'cert.pem',
      '-subj',
      '/CN=Test',
    ];
    tool('openssl', ['req', '-x509', ...key], { cwd });
    tool(
      'openssl',
      [
        'pkcs12',
        '-export',
        '-inkey',
        'key.pem',
        '-in',
        'cert.pem',
        '-out',
        'key.p12',
        '-passout',
        'pass:key',
      ],
      { cwd },
    );
    const file = rendered(cwd, 't.xml', 'out.pdf', '--sign', 'key.p12', '--sign-reason', 'Secret reason');
    const tagged = rendered(cwd, 'tagged.xml', 'tagged.pdf');
    const poppler = (name, ...args) => tool(name, ['-upw', 'open', ...args], { cwd });

    for (const path of [file, tagged]) {
      tool('qpdf', ['--password=open', '--check', path]);
      expect(readFileSync(path, 'latin1')).not.toMatch(/secret|example|Inserted|xmpmeta/i);
    }
    expect(poppler('pdftotext', file, '-').replace(/\s+/g, ' ')).toMatch(
      /Letterhead.*Secret value.*Terms Online Inserted/,
    );
    expect(fieldsIn(file, '--password=open')).toEqual(
      expect.arrayContaining([
        ['own', 'u:Secret value'],
        ['theirs', 'u:Inserted'],
      ]),
    );
    expect(poppler('pdfinfo', '-js', file)).toContain('var Secret = 1;');
    expect(poppler('pdfinfo', '-url', file)).toContain('https://example.com/terms');
    poppler('pdfdetach', '-saveall', file);
    expect(readFileSync(join(cwd, 'secret.txt'), 'utf8')).toContain('Secret content');
    expect(poppler('pdfsig', '-nocert', file)).toMatch(/Total document signed[^]*Signature is Valid/);
    expect(poppler('pdfinfo', '-struct-text', tagged)).toContain('Secret heading');
    expect(poppler('pdfinfo', '-meta', tagged)).toContain('Secret title');
  },
);
