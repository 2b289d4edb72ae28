/** Fonts such as Wingdings put their signs at the codes of letters. These are the same signs in Unicode. */

const SYMBOL_LOW =
  ' !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼';
const SYMBOL_HIGH = '€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑';

const from = (start: number, signs: string): [number, string][] =>
  [...signs].map((sign, index) => [start + index, sign]);

const SIGNS = new Map([
  ['symbol', new Map([...from(0x20, SYMBOL_LOW), ...from(0xa0, SYMBOL_HIGH)])],
  [
    'wingdings',
    new Map([
      ...from(0x20, ' ✏✂'),
      ...from(0x28, '☎✆✉'),
      ...from(0x45, '☜☞'),
      ...from(0x4a, '☺'),
      ...from(0x4c, '☹'),
      ...from(0x6c, '●❍■□□❑❒⬧⧫◆❖⬥☒'),
      ...from(0x81, '①②③④⑤⑥⑦⑧⑨⑩'),
      ...from(0x8c, '❶❷❸❹❺❻❼❽❾❿'),
      ...from(0x9e, '·•▪○'),
      ...from(0xa4, '◉◎○▪☐'),
      ...from(0xaa, '✦★'),
      ...from(0xd8, '➢'),
      ...from(0xdf, '←→↑↓'),
      ...from(0xe8, '➔'),
      ...from(0xef, '⇦⇨⇧⇩'),
      ...from(0xfb, '✗✓☒☑'),
    ]),
  ],
  [
    'wingdings 2',
    new Map([...from(0x4f, '✗✓☒☑☒☒'), ...from(0x97, '•●'), ...from(0xa3, '☐'), ...from(0x2a, '☐')]),
  ],
]);

export const isSymbolFont = (font: string): boolean => /^(symbol|wingdings( \d)?|webdings)$/i.test(font);

/** Undefined if some sign of the text is not known. */
export function fromSymbolFont(text: string, font: string): string | undefined {
  const signs = SIGNS.get(font.toLowerCase());
  const found = [...text].map((character) => {
    const code = character.codePointAt(0)!;
    const isOwn = code < 0x100 || code >> 8 === 0xf0;
    return code <= 0x20 || !isOwn ? character : signs?.get(code & 0xff);
  });
  return found.includes(undefined) ? undefined : found.join('');
}
