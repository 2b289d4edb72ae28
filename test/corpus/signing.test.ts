import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseTemplate, render } from '../../src/index.js';
import { formPdf } from '../readers/pdf/support.js';
import { fanfold, folderWith, tool } from '../support/command.js';
import { makeKey, PASSPHRASE as passphrase } from '../support/keys.js';
import { failure } from '../support/layout.js';
import { scratchFolder } from './rendering.js';

const at = scratchFolder();
const key = makeKey(at(''), 'Acme');
const env = { FANFOLD_SIGN_PASSPHRASE: passphrase };
const LETTER = '<document><toc/><heading>One</heading><page-break/><p>Two of <page-count/></p></document>';

const verdict = (path, ...more) =>
  spawnSync('pdfsig', ['-nocert', ...more, path], { encoding: 'utf8' }).stdout;
const VALID =
  /ETSI\.CAdES\.detached\n.*\n +- Total document signed\n +- Signature Validation: Signature is Valid\./;

async function signed(xml, sign = { key, passphrase }, options = {}) {
  await render(parseTemplate(xml), undefined, { sign, ...options }).toFile(at('signed.pdf'));
  return at('signed.pdf');
}

test('pdfsig finds a valid signature over the whole file, and none once a byte is changed', async () => {
  const path = await signed(LETTER, { key: readFileSync(key), passphrase, reason: 'Geprüft (1)' });
  expect(verdict(path)).toMatch(VALID);
  expect(tool('qpdf', ['--json', path])).toContain('"/Reason": "u:Geprüft (1)"');
  tool('qpdf', ['--check', path]);
  writeFileSync(path, readFileSync(path).fill(0xe1, 10, 11));
  expect(verdict(path)).toContain('Digest Mismatch');
});

test('OpenSSL verifies it as CAdES, with the chain of the key file, and nothing is fetched', async () => {
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.end())).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const url = `URI:http://127.0.0.1:${server.address().port}/`;
  const middle = ['-CA', 'Acme.crt', '-CAkey', 'Acme.key'];
  makeKey(at(''), 'Middle', { request: middle });
  const request = [
    '-CA',
    'Middle.crt',
    '-CAkey',
    'Middle.key',
    '-addext',
    `authorityInfoAccess=caIssuers;${url},OCSP;${url}`,
    '-addext',
    `crlDistributionPoints=${url}`,
  ];
  const leaf = makeKey(at(''), 'Leaf', { request, packing: ['-certfile', 'Middle.crt'] });
  const bytes = readFileSync(await signed(LETTER, { key: leaf, passphrase }));
  const [start, end] = /ByteRange\[0 (\d+) (\d+)/.exec(bytes.toString('latin1')).slice(1).map(Number);
  writeFileSync(at('covered'), Buffer.concat([bytes.subarray(0, start), bytes.subarray(end)]));
  writeFileSync(at('cms'), Buffer.from(bytes.toString('latin1', start + 1, end - 1), 'hex'));
  const cms = ['cms', '-inform', 'DER', '-in', at('cms')];
  tool('openssl', [
    ...cms,
    '-verify',
    '-cades',
    '-binary',
    '-content',
    at('covered'),
    '-CAfile',
    at('Acme.crt'),
    '-purpose',
    'any',
    '-out',
    at('out'),
  ]);
  expect(tool('openssl', [...cms, '-cmsout', '-print'])).not.toContain('signingTime');
  expect(requests).toBe(0);
});

test.each([
  ['P256', { kind: ['ec', '-pkeyopt', 'ec_paramgen_curve:P-256'] }],
  ['P384', { kind: ['ec', '-pkeyopt', 'ec_paramgen_curve:P-384'] }],
  ['P521', { kind: ['ec', '-pkeyopt', 'ec_paramgen_curve:P-521'] }],
  ['Legacy', { packing: ['-legacy'] }],
])('a key of the kind %s signs', async (name, kind) => {
  expect(verdict(await signed(LETTER, { key: makeKey(at(''), name, kind), passphrase }))).toMatch(VALID);
});

test('it goes with PDF/A and PDF/UA, with inputs and inserted forms, and a page at a time', async () => {
  const archived = await signed(
    '<document conformance="pdf/a-3b pdf/ua-1" title="T" lang="en"><attachment name="a.txt">x</attachment><p>a</p></document>',
  );
  expect(verdict(archived)).toMatch(VALID);
  expect(tool('pdffonts', [archived])).not.toContain('Helvetica');
  const mixed = await signed('<document><input name="Own"/><pdf-pages src="f.pdf"/></document>', undefined, {
    resolve: () => formPdf(),
  });
  expect(verdict(mixed)).toMatch(VALID);
  const { fields } = JSON.parse(tool('qpdf', ['--json', '--json-key=acroform', mixed])).acroform;
  expect(fields.map(({ fullname }) => fullname)).toEqual(
    expect.arrayContaining(['Own', 'Name', 'Digital signature']),
  );
  const job = render(parseTemplate('<document>{{N}}</document>'), [{ N: 1 }, { N: 2 }, { N: 3 }], {
    sign: { key, passphrase },
  });
  const chunks = job[Symbol.asyncIterator]();
  await chunks.next();
  expect(job.summary.pages).toBe(1);
  await chunks.return();
});

test.each(['aes-256', 'aes-128'])(
  'each file of a bulk run is signed, also under <security> with %s',
  (cipher) => {
    const cwd = folderWith({
      't.xml': `<document><security user-password="pin{{Id}}" encryption="${cipher}"/>{{Id}}</document>`,
      'p.csv': 'Id\n1\n2\n3',
    });
    const run = (...more) =>
      fanfold(
        ['render', 't.xml', '-d', 'p.csv', '-o', 'out/{{Id}}.pdf', '--sign', key, '--workers', '2', ...more],
        { cwd, env },
      );
    expect(run('--sign-location', 'Köln').status).toBe(0);
    for (const id of [1, 2, 3])
      expect(verdict(join(cwd, `out/${id}.pdf`), '-upw', `pin${id}`)).toMatch(VALID);
    expect(tool('qpdf', ['--json', '--password=pin2', 'out/2.pdf'], { cwd })).toContain(
      '"/Location": "u:Köln"',
    );
    expect(run('--resume', '--sign-location', 'Köln').stderr).toContain('Kept 3 files');
    expect(run('--resume').stderr).toContain('Wrote 3 files');
    const { stderr } = fanfold(['pdf', 'decrypt', 'out/1.pdf', '--password', 'pin1', '-q', '-o', 'd.pdf'], {
      cwd,
    });
    expect(stderr).toBe(
      'warning: The digital signature of "out/1.pdf" holds only for that file, and is not kept.\n',
    );
    expect(verdict(join(cwd, 'd.pdf'))).not.toContain('Signature Validation');
  },
);

test('a key that cannot sign is named with the reason, before any record is read', async () => {
  const messageFor = async (sign) =>
    (await failure(signed('<document>{{Missing}}</document>', sign))).message;
  expect(await messageFor({ key, passphrase: 'wrong' })).toBe(
    `Cannot sign with the key "${key}": the passphrase does not open it.`,
  );
  expect(await messageFor({ key })).toContain('it needs a passphrase');
  expect(await messageFor({ key: at('Acme.key') })).toContain('it is not a PKCS#12 file');
  expect(await messageFor({ key: readFileSync(key).subarray(0, 900), passphrase })).toContain(
    'it is damaged',
  );
  expect(await messageFor({ key: at('none.p12') })).toContain('Cannot read the signing key');
  expect(await messageFor({ key: makeKey(at(''), 'Bare', { packing: ['-nokeys'] }), passphrase })).toContain(
    'no private key',
  );
  expect(await messageFor({ key: makeKey(at(''), 'Edwards', { kind: ['ed25519'] }), passphrase })).toContain(
    'neither an RSA nor an ECDSA key',
  );
  vi.stubEnv('SOURCE_DATE_EPOCH', '9999999999');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await messageFor({ key, passphrase })).toContain('its certificate expired');
  const cwd = folderWith({ 't.xml': LETTER });
  expect(fanfold(['render', 't.xml', '-o', 'a.png', '--sign', key], { cwd, env }).stderr).toContain(
    '--sign works with PDF output',
  );
});
