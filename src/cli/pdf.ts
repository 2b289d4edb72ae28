/** `fanfold pdf`: its subcommands and their flags. */

import { Option, type Command } from 'commander';
import { PAGE_RANGES_EXPECTED, parsePageRanges, type PageRange } from '../base/page-ranges.js';
import { SECURITY_ELEMENTS } from '../model/vocabulary/security.js';
import { COLOR, integerFrom, numberFrom, valueType } from '../model/vocabulary/types.js';
import { parsedAs } from './flags.js';

const POSITIONS = ['center', 'top', 'bottom', 'top-left', 'top-right', 'bottom-left', 'bottom-right'];
const pages = parsedAs(valueType(PAGE_RANGES_EXPECTED, parsePageRanges));
const OUTPUT = 'the new file, or - for standard output';

export function addPdfCommand(program: Command, signal: AbortSignal): void {
  const pdf = program
    .command('pdf')
    .description('merge, split, stamp, encrypt, decrypt or describe existing PDF files');
  const add = (
    name: keyof typeof import('./pdf-run.js').COMMANDS,
    description: string,
    own: (command: Command) => Command,
  ): void => {
    own(pdf.command(name).description(description))
      .addOption(new Option('--password <TEXT>', 'opens locked inputs').env('FANFOLD_PDF_PASSWORD'))
      .option('--strict', 'treat warnings as errors')
      .option('-q, --quiet', 'print only errors and warnings')
      .optionsGroup('Properties of the new file (an empty one is removed):')
      .option('--title <TEXT>', 'its title')
      .option('--author <TEXT>', 'its author')
      .option('--subject <TEXT>', 'its subject')
      .option('--keywords <TEXT>', 'its keywords')
      .action(async (input: unknown, flags: unknown) =>
        (await import('./pdf-run.js')).run(name, input, flags, signal),
      );
  };
  const one = (command: Command): Command =>
    command.argument('<FILE>', 'a PDF').requiredOption('-o, --output <OUT>', OUTPUT);

  add('merge', 'join files, or some of their pages', (command) =>
    command
      .argument('<FILES...>', 'each a PDF, or some of its pages, as in a.pdf:1-3,7')
      .requiredOption('-o, --output <OUT>', OUTPUT)
      .option('--bookmark-files', 'give each file a bookmark, with its own below it'),
  );
  add('split', 'cut a file into several; by default, one for each page', (command) =>
    command
      .argument('<FILE>', 'a PDF')
      .requiredOption(
        '-o, --output <OUT>',
        "a name to number, or a pattern such as 'out/{{number}} {{title}}.pdf'",
      )
      .addOption(
        new Option('--every <N>', 'a file for every N pages')
          .argParser(parsedAs(integerFrom(1, 1e9)))
          .conflicts(['pages', 'bookmarks']),
      )
      .addOption(
        new Option('--pages <PAGES>', 'a file with these pages (repeatable)')
          .argParser((text, earlier: PageRange[][] = []) => [...earlier, pages(text)])
          .conflicts('bookmarks'),
      )
      .addOption(
        new Option('--bookmarks [LEVEL]', 'a file for each bookmark down to this level')
          .preset('1')
          .argParser(parsedAs(integerFrom(1, 100))),
      ),
  );
  add('stamp', 'print a text, or a page of another PDF, on the pages', (command) =>
    one(command)
      .option('--text <TEXT>', 'the text, which may hold {{page}} and {{pages}}')
      .addOption(
        new Option('--pdf <FILE>', 'a PDF, or one of its pages, as in stamp.pdf:2').conflicts([
          'text',
          'color',
          'fontFamily',
          'fontSize',
          'rotate',
        ]),
      )
      .option('--pages <PAGES>', 'the pages to stamp (default: all)', pages)
      .addOption(
        new Option('--position <PLACE>', 'where on the page (default: across all of it)').choices(POSITIONS),
      )
      .option('--behind', 'put it under what is on the page')
      .option('--opacity <N>', 'from 0 to 1', parsedAs(numberFrom(0, 1)))
      .option('--color <COLOR>', 'the colour of the text', (text) => parsedAs(COLOR)(text) && text)
      .option('--font-family <NAME>', 'a built-in or installed font')
      .option('--font-size <POINTS>', 'the size of the text', parsedAs(numberFrom(1, 1000)))
      .option('--rotate <DEGREES>', 'turns text in the centre clockwise', parsedAs(numberFrom(-360, 360))),
  );
  const { allow, encryption } = SECURITY_ELEMENTS.security!.attributes;
  add('encrypt', 'lock a file with passwords, and limit what readers may do', (command) =>
    one(command)
      .addOption(new Option('--user-password <TEXT>', 'opens the new file').env('FANFOLD_USER_PASSWORD'))
      .addOption(
        new Option('--owner-password <TEXT>', 'opens it and lifts the limits').env('FANFOLD_OWNER_PASSWORD'),
      )
      .option(
        '--allow <RIGHTS>',
        'what readers may do, such as "print copy" (default: all)',
        parsedAs(allow!.type),
      )
      .option('--encryption <CIPHER>', 'aes-256 (the default) or aes-128', parsedAs(encryption!.type)),
  );
  add('decrypt', 'remove the passwords and limits of a file', one);
  add(
    'info',
    "show a file's properties, pages, bookmarks and fields; with -o, set its properties",
    (command) =>
      command
        .argument('<FILE>', 'a PDF')
        .option('-o, --output <OUT>', 'a copy with the properties that are given')
        .addOption(new Option('--json', 'print it as JSON').conflicts('output')),
  );
}
