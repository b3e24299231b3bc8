import { Option, type Command } from 'commander';
import { checkQuotes } from '../../engine/check/check';
import { modelArgument } from '../../functions/arguments/model';
import { CHECK_COLUMNS, checkRecords } from '../../functions/book/checkTable';
import { loadQuoteSet } from '../../quotes/load';
import { QUOTE_OPTION_HELP } from '../../quotes/options';
import { readGrids, readModel } from './files';
import { addOptionFlags, MODEL_FLAG, optionsOfFlags, QUOTE_FLAGS_HEADING, type Flags } from './flags';
import { print, printJson, printRemarks, recordTable } from './output';

async function checkFiles(files: string[], flags: Flags & { model: string }): Promise<void> {
  const model = modelArgument(await readModel(flags.model));
  const quotes = loadQuoteSet(await readGrids(files), optionsOfFlags(flags, QUOTE_OPTION_HELP));
  const all = checkRecords(checkQuotes(model, quotes));
  const suspects = all.filter(({ suspect }) => suspect);
  const records = flags.only === 'suspect' ? suspects : all;
  const { notes, warnings } = quotes;
  if (flags.json) {
    const [options, futures] = [records.filter(({ type }) => type !== 'F'), records.filter(({ type }) => type === 'F')];
    return printJson({ quotes: options, futures, notes, warnings });
  }
  print(recordTable(records, CHECK_COLUMNS));
  printRemarks('note', [...notes, `Suspect: ${suspects.length} of ${all.length} quotes.`]);
  printRemarks('warning', warnings);
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('judge each quote against a model and against its neighbours')
    .argument('<files...>', 'CSV, TSV or xlsx; several files make one quote set')
    .requiredOption(...MODEL_FLAG)
    .addOption(new Option('--only <which>', 'the quotes to list').choices(['suspect', 'all']))
    .option('--json', 'print JSON')
    .action(checkFiles);
  addOptionFlags(command, QUOTE_OPTION_HELP, QUOTE_FLAGS_HEADING);
}
