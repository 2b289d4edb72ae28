// Copies the Arabic font of the starter `multilingual` from its package, of which the rest need not be installed.
import { copyFileSync, mkdirSync } from 'node:fs';

const PACKAGE = 'node_modules/@fontsource/ibm-plex-sans-arabic';
const FILES = {
  'IBMPlexSansArabic-Regular.woff2': 'files/ibm-plex-sans-arabic-arabic-400-normal.woff2',
  'IBMPlexSansArabic-SemiBold.woff2': 'files/ibm-plex-sans-arabic-arabic-600-normal.woff2',
  'LICENSE.txt': 'LICENSE',
};

export function copyStarterFonts() {
  mkdirSync('templates/fonts', { recursive: true });
  for (const [name, source] of Object.entries(FILES))
    copyFileSync(`${PACKAGE}/${source}`, `templates/fonts/${name}`);
}
