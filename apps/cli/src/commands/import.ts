import { Command, InvalidArgumentError, Option } from 'commander';
import { DATE_NUMBERS, DATE_ORDERS, DECIMAL_MARKS } from '#sheets/options';
import type { ImportOptions } from '../import/run-import.js';
import { withRemoteOptions } from '../remote-options.js';

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function separator(value: string): string {
  if (value === 'tab' || value === '\\t') return '\t';
  if (/^[^"\r\n]$/.test(value)) return value;
  throw new InvalidArgumentError('Give one character, or "tab".');
}

function year(value: string): number {
  if (/^[12]\d{3}$/.test(value)) return Number(value);
  throw new InvalidArgumentError('Give a year such as 1950.');
}

export function importCommand(): Command {
  return withRemoteOptions(new Command('import'))
    .description('create documents from the rows of a CSV, XLSX or ODS sheet, on a running server')
    .argument('<file>', 'the sheet; its columns are id, name, file and tags of the class')
    .requiredOption('--class <id>', 'the document class')
    .option('--dry-run', 'run every check and handler, and store nothing')
    .option('--json', 'print the outcome of every row as a line of JSON')
    .option('--files-within <folder>', "the folder that files must lie in (default: the sheet's)")
    .optionsGroup('For a sheet that can be read in more than one way:')
    .option('--sheet <name>', 'the sheet of a workbook, by its name or its number')
    .option('--column <header=tag>', 'what a column fills; may be repeated', repeated)
    .option('--ignore-column <header>', 'a column to leave out; may be repeated', repeated)
    .option('--encoding <name>', 'such as windows-1250')
    .option('--separator <character>', 'between cells', separator)
    .option(
      '--value-separator <character>',
      'between the values of a multivalued tag (default: ",")',
      separator,
    )
    .addOption(new Option('--decimal <mark>', 'before decimals').choices(DECIMAL_MARKS))
    .addOption(new Option('--date-order <order>', 'of day, month and year').choices(DATE_ORDERS))
    .addOption(new Option('--date-numbers <unit>', 'of dates written as one number').choices(DATE_NUMBERS))
    .option('--first-year <year>', 'the earliest year that two digits stand for', year)
    .option('--time-zone <name>', 'of dates without an offset (default: UTC)')
    .action(async (file: string, options: ImportOptions) => {
      const { runImport } = await import('../import/run-import.js');
      if (!(await runImport(file, options))) process.exitCode = 1;
    });
}
