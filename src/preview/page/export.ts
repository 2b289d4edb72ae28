/** Downloads and prints the PDF that is shown. */

import { element } from './dom.js';
import type { Shown } from './viewer.js';

let address: string | undefined;

function addressOf({ bytes }: Shown): string {
  if (address) URL.revokeObjectURL(address);
  return (address = URL.createObjectURL(new Blob([bytes], { type: 'application/pdf' })));
}

/** A document that has been cut short, or lacks its password, says so in its name. */
export function download(shown: Shown, name: string): void {
  const part = shown.pages.truncated ? `-first-${shown.pageViews.length}-pages` : '';
  const open = shown.pages.unprotected ? '-unprotected' : '';
  element('a', { href: addressOf(shown), download: `${name}${part}${open}.pdf` }).click();
}

/** The browser's own viewer prints the PDF itself, and not a picture of it. */
export function print(shown: Shown): void {
  document.querySelector('iframe')?.remove();
  const frame = element('iframe', { src: addressOf(shown), title: 'For printing', tabIndex: -1 });
  frame.onload = () => {
    try {
      frame.contentWindow!.print();
    } catch {
      // Some browsers keep their viewer out of a page's reach.
      open(frame.src);
    }
  };
  document.body.append(frame);
}
