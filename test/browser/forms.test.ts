import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, onTestFinished, test } from 'vitest';
import { bundle, launchChromium, runInPage } from './chromium.js';

test('a browser makes an encrypted form with either cipher', async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const built = await bundle({
    'main.tsx': `import { parseTemplate, render } from 'fanfold/browser';
      const template = parseTemplate('<document><security user-password="{{Pin}}" encryption="{{Cipher}}"/><input name="a" value="{{Cipher}}"/></document>');
      const bytesOf = async (Cipher) => [...(await render(template, { Pin: 'Müller', Cipher }).toBytes())];
      export default (ciphers) => Promise.all(ciphers.map(bytesOf));`,
  });
  const ciphers = ['aes-256', 'aes-128'];
  const { result } = await runInPage(browser, built, ciphers);
  for (const [index, cipher] of ciphers.entries()) {
    const open = (password) =>
      getDocument({ data: new Uint8Array(result[index]), password, verbosity: 0 }).promise;
    await expect(open('Muller')).rejects.toMatchObject({ name: 'PasswordException' });
    expect(await (await (await open('Müller')).getPage(1)).getAnnotations()).toMatchObject([
      { fieldValue: cipher },
    ]);
  }
});
