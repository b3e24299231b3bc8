import type { Command } from 'commander';
import { marketArgument, sourceArgument } from '../../functions/arguments/model';
import { bookRecords, bookTable } from '../../functions/book/bookTable';
import { EXPLAIN_OPTIONS, explainTrades } from '../../functions/book/explainTable';
import { BOOK_OPTIONS, bookInputs, bookOf } from '../../functions/book/inputs';
import { VERIFY_OPTIONS, verifyGrids } from '../../functions/book/verifyTable';
import type { Grid, Options } from '../../quotes/cells';
import { QUOTE_OPTION_HELP } from '../../quotes/options';
import { readGrids, readModel, readRange } from './files';
import { addOptionFlags, helpByKey, MODEL_FLAG, optionsOfFlags, type Flags } from './flags';
import { alignedTable, print, printJson } from './output';

const MARKET_HELP = 'the text of a market, or a file that holds it';
const TABLE_HELP = 'CSV, TSV or xlsx';

type Job = (
  words: Command['processedArgs'],
  options: Options,
  flags: Flags,
) => Promise<{ records: object; table: Grid }>;

/** Gives a command its flags, and prints what its job gives as a table or as JSON. */
function addJob(command: Command, own: Parameters<typeof helpByKey>[0], job: Job): void {
  const help = helpByKey(own);
  command.option('--json', 'print JSON').action(async () => {
    const flags: Flags = command.opts();
    const options = optionsOfFlags(flags, { ...QUOTE_OPTION_HELP, ...help });
    const { records, table } = await job(command.processedArgs, options, flags);
    if (flags.json) printJson(records);
    else print(alignedTable(table));
  });
  addOptionFlags(command, help, 'The result:');
  addOptionFlags(command, QUOTE_OPTION_HELP, 'Reading the tables:');
}

/** `book`, `explain` and `verify`. */
export function addBookCommands(program: Command): void {
  const book = program
    .command('book')
    .description('price a table of trades with their Greeks, on a market or marked to the quotes given')
    .argument('<trades>', TABLE_HELP)
    .argument('[files...]', "one day's quotes, for a bare model")
    .requiredOption(...MODEL_FLAG);
  addJob(book, BOOK_OPTIONS, async ([trades, files], options, { model }) => {
    const source = sourceArgument(await readModel(String(model)));
    const inputs = bookInputs(await readRange(trades), await readGrids(files), options, source);
    const [priced, form] = bookOf(source, inputs, options);
    return { records: bookRecords(priced, form.layout), table: bookTable(priced, form) };
  });

  const explain = program
    .command('explain')
    .description("split a book's profit and loss between two markets into theta, delta, gamma, vega and carry")
    .argument('<before>', MARKET_HELP)
    .argument('<after>', 'the same for the later market')
    .argument('<trades>', TABLE_HELP);
  addJob(explain, EXPLAIN_OPTIONS, async ([before, after, trades], options) =>
    explainTrades(
      marketArgument(await readModel(before), 'before'),
      marketArgument(await readModel(after), 'after'),
      await readRange(trades),
      options,
    ),
  );

  const verify = program
    .command('verify')
    .description("judge a vendor's prices or vols against a market")
    .argument('<market>', MARKET_HELP)
    .argument('<files...>', `${TABLE_HELP}: quotes, trades with marks, or grids of vols`);
  addJob(verify, VERIFY_OPTIONS, async ([market, files], options) =>
    verifyGrids(marketArgument(await readModel(market)), await readGrids(files), options),
  );
}
