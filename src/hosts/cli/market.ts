import type { Command } from 'commander';
import { calibrate } from '../../engine/calibration/calibrate';
import { counted, withCommas } from '../../engine/market/remarks';
import { markMarket } from '../../engine/surface/build';
import { modelToFitArgument } from '../../functions/arguments/model';
import { SSR_OPTION_HELP, ssrOption } from '../../functions/arguments/ssr';
import { loadQuoteSet } from '../../quotes/load';
import { QUOTE_OPTION_HELP } from '../../quotes/options';
import { readGrids, readModel } from './files';
import { addOptionFlags, type Flags, optionsOfFlags, QUOTE_FLAGS_HEADING } from './flags';
import { print, printJson, printRemarks } from './output';

async function markFiles(files: string[], flags: Flags & { model: string }): Promise<void> {
  const { name, start } = modelToFitArgument(await readModel(flags.model));
  const ssr = ssrOption(optionsOfFlags(flags, SSR_OPTION_HELP));
  const quotes = loadQuoteSet(await readGrids(files), optionsOfFlags(flags, QUOTE_OPTION_HELP));
  const marks = markMarket(start ?? calibrate({ model: name, quotes }).model, quotes, { ssr });
  const tallies = (['SPX', 'VIX'] as const).flatMap((market) => {
    const { quotes: count, inside } = marks.quoteCounts(market);
    const within = withCommas(inside);
    return count > 0 ? [`The marks are inside the spreads of ${within} of ${counted(count, `${market} quote`)}.`] : [];
  });
  const [notes, { warnings }] = [[...quotes.notes, ...tallies], marks];
  if (flags.json) return printJson({ market: marks.text, notes, warnings });
  print(marks.text);
  printRemarks('note', notes);
  printRemarks('warning', warnings);
}

export function addMarketCommand(program: Command): void {
  const command = program
    .command('market')
    .description("mark a day's quotes, and print the market as the text that every --model takes")
    .argument('<files...>', 'CSV, TSV or xlsx; several files make one quote set')
    .requiredOption(
      '--model <model>',
      "a model's text, a file with a parameter block, or a name alone, to fit it first",
    )
    .option('--json', 'print JSON')
    .action(markFiles);
  addOptionFlags(command, SSR_OPTION_HELP, 'As spot moves:');
  addOptionFlags(command, QUOTE_OPTION_HELP, QUOTE_FLAGS_HEADING);
}
