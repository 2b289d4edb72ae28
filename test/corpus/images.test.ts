import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { corpusPath } from '../support/corpus.js';
import { difference, readPam, run, scratchFolder, writePage } from './rendering.js';

const scratch = scratchFolder();
const SMALLEST_PAGE = 3;
const ON_WHITE = ['-background', 'white', '-alpha', 'remove', '-alpha', 'off'];

function imagePage(path, [width, height], frame = 1) {
  const image = `<image src="{{File}}" frame="${frame}" width="${width}" height="${height}" fit="fill"/>`;
  return writePage(
    scratch('image.pdf'),
    [width, height].map((side) => Math.max(side, SMALLEST_PAGE)),
    image,
    { File: readFileSync(path) },
  );
}

/** How far our page, as MuPDF draws it at one point for each pixel, is from what ImageMagick decodes. */
async function compare(path, frame = 1) {
  const cmyk = /cmyk/i.test(path);
  // Setting the colour space keeps ImageMagick from applying a PNG's gamma, which we ignore.
  const colors = cmyk ? [] : ['-set', 'colorspace', 'sRGB', ...ON_WHITE, '-type', 'TrueColor'];
  const played = [path, '-coalesce', '(', '-clone', frame - 1, ')', '-delete', '0--2'];
  const source = path.endsWith('.gif') ? played : [`${path}[${frame - 1}]`];
  const expected = readPam(
    run('convert', ...source, '-auto-orient', ...colors, '-strip', '-depth', 8, 'pam:-'),
  );
  const pdf = await imagePage(path, expected.size, frame);
  const drawn = readPam(
    run('mutool', 'draw', '-q', '-N', '-r', 72, '-c', cmyk ? 'cmyk' : 'rgb', '-F', 'pam', '-o', '-', pdf),
  );
  const [rowSize, pageRowSize] = [expected, drawn].map(({ size, samples }) => samples.length / size[1]);
  const rows = Array.from({ length: expected.size[1] }, (_, y) =>
    drawn.samples.subarray(y * pageRowSize, y * pageRowSize + rowSize),
  );
  return difference(Buffer.concat(rows), expected.samples);
}

const framesOf = (path) => (/\.(gif|tiff?)$/.test(path) ? run('identify', '-format', '.', path).length : 1);

async function expectEveryFrameToAgree(path) {
  for (let frame = 1; frame <= framesOf(path); frame++) {
    const { mean, most } = await compare(path, frame);
    // JPEG decoders differ slightly; elsewhere only rounding may.
    if (/jpe?g/.test(path)) expect(mean).toBeLessThan(1);
    else expect(most).toBeLessThanOrEqual(2);
  }
}

describe('the public images', () => {
  const names = readdirSync(corpusPath('images'), { recursive: true }).filter((name) => /\.\w+$/.test(name));

  test('are all there', () => expect(names.length).toBeGreaterThan(170));
  test.each(names)('%s agrees with ImageMagick', (name) =>
    expectEveryFrameToAgree(corpusPath('images', name)),
  );
});

describe('other kinds of file', () => {
  const [photo, clear, mono] = ['photo.png', 'clear.png', 'runs.pbm'].map(scratch);

  beforeAll(() => {
    run('convert', corpusPath('images/formats/hopper.bmp'), '-resize', '67x45!', '-strip', photo);
    run(
      'convert',
      photo,
      '(',
      '-size',
      '67x45',
      'gradient:',
      ')',
      '-alpha',
      'off',
      '-compose',
      'CopyOpacity',
      '-composite',
      '-depth',
      8,
      clear,
    );
    // Black and white runs of every length, between blank rows, so that every fax code is used.
    const [size, rows] = [350, 2 * 2700];
    const bits = Buffer.alloc(size * rows);
    for (let y = 0; y < rows; y += 2) {
      for (let x = y / 2; x < 2700 + (y % 7); x++) bits[y * size + (x >> 3)] |= 0x80 >> (x & 7);
    }
    writeFileSync(mono, Buffer.concat([Buffer.from(`P4 ${size * 8} ${rows}\n`), bits]));
  });

  const STRIPS = '-define tiff:rows-per-strip=16';
  // At this density the pieces lie on whole pixels of the page, so none is resampled.
  const JPEG = '-compress JPEG -units PixelsPerInch -density 72';
  test.each([
    ['plain.tif', photo, `-compress None ${STRIPS}`],
    ['packbits.tif', photo, `-compress RLE ${STRIPS}`],
    ['deflate.tif', photo, `-compress Zip ${STRIPS}`],
    ['lzw.tif', photo, '-resize 500% -compress LZW'],
    ['tiles.tif', photo, '-compress LZW -define tiff:tile-geometry=32x32'],
    ['planes.tif', photo, '-interlace Plane'],
    ['deep.tif', photo, '-depth 16 -compress LZW'],
    ['deep-big-endian.tif', photo, '-depth 16 -compress Zip -define tiff:endian=msb'],
    ['grey.tif', photo, '-colorspace Gray'],
    ['cmyk.tif', photo, '-colorspace CMYK -compress LZW'],
    ['palette.tif', photo, '-colors 16 -type Palette'],
    ['turned.tif', photo, '-orient RightTop'],
    ['jpeg-strips.tif', photo, `${JPEG} ${STRIPS}`],
    ['jpeg-tiles.tif', photo, `${JPEG} -define tiff:tile-geometry=32x32`],
    ['alpha.tif', clear, '-compress LZW'],
    ['premultiplied.tif', clear, '-define tiff:alpha=associated'],
    ['group3.tif', mono, '-compress Fax -define tiff:fill-order=lsb'],
    ['group4.tif', mono, `-compress Group4 ${STRIPS}`],
    ['os2.bmp', photo, '-define bmp:format=bmp2'],
    ['windows.bmp', photo, '-define bmp:format=bmp3'],
    ['alpha.bmp', clear, '-type TrueColorAlpha'],
    ['565.bmp', photo, '-define bmp:subtype=RGB565'],
    ['runs.bmp', photo, '-colors 200 -type Palette -compress RLE -define bmp:format=bmp3'],
    ['16-colours.bmp', photo, '-colors 16 -type Palette -compress None'],
    ['mono.bmp', photo, '-monochrome'],
    ['interlaced.gif', photo, '-resize 500% -interlace GIF'],
    ['transparent.gif', clear, '-strip'],
    [
      'animation.gif',
      photo,
      '( +clone -fill red -draw rectangle_5,5,20,20 ) ( +clone -draw circle_40,20,45,25 ) -layers Optimize',
    ],
  ])('%s agrees with ImageMagick', async (name, source, options) => {
    run('convert', source, ...options.split(' ').map((word) => word.replace('_', ' ')), scratch(name));
    await expectEveryFrameToAgree(scratch(name));
  });

  test('two-dimensional Group 3 agrees with ImageMagick', async () => {
    run('tiffcp', '-c', 'g3:2d:fill', corpusPath('images/formats/hopper_g4_500.tif'), scratch('fax.tif'));
    await expectEveryFrameToAgree(scratch('fax.tif'));
  });
});

describe('SVG', () => {
  const folder = fileURLToPath(new URL('../graphics/svg/', import.meta.url));
  // Renderers smooth edges differently, so both draw large and are compared small.
  const reduced = (path) => run('convert', path, ...ON_WHITE, '-scale', '12.5%', '-depth', 8, 'rgb:-');

  test.each(readdirSync(folder))('%s, drawn by Poppler, agrees with librsvg', async (name) => {
    const pdf = await imagePage(folder + name, [960, 640]);
    run('qpdf', '--check', pdf);
    run('pdftoppm', '-r', 72, '-png', '-singlefile', pdf, scratch('ours'));
    run('rsvg-convert', '-w', 960, '-h', 640, '-o', scratch('theirs.png'), folder + name);
    const { mean, most } = difference(reduced(scratch('ours.png')), reduced(scratch('theirs.png')));
    expect(mean).toBeLessThan(2);
    expect(most).toBeLessThan(80);
  });
});
