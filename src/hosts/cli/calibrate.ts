import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { calibrate } from '../../engine/calibration/calibrate';
import type { CalibrationProgress, CalibrationRequest, CalibrationResult } from '../../engine/calibration/types';
import { MODELS } from '../../engine/models/registry';
import { formatModel } from '../../engine/models/text';
import { modelToFitArgument } from '../../functions/arguments/model';
import { readNumber } from '../../functions/arguments/operands';
import { CALIBRATION_OPTIONS, calibrationRequest } from '../../functions/calibration/request';
import { resultBlock } from '../../functions/calibration/resultBlock';
import { loadQuoteSet } from '../../quotes/load';
import { QUOTE_OPTION_HELP } from '../../quotes/options';
import { createRuntime } from '../../runtime/runtime';
import { readGrids, readModel } from './files';
import { addOptionFlags, helpByKey, optionsOfFlags, QUOTE_FLAGS_HEADING, type Flags } from './flags';
import { alignedTable, print, printJson, printRemarks, rounded, showProgress } from './output';
import { spawnThread, WORKER_COUNT } from './threads';

const FIT_HELP = helpByKey(CALIBRATION_OPTIONS);
/** In a run this short each thread keeps a second core busy compiling its code, so two cores are best used by one. */
const DEFAULT_WORKERS = availableParallelism() < 4 ? 1 : 2;

function progressLine({ fraction, stage, best }: CalibrationProgress): string {
  return `${(100 * fraction).toFixed(0)}% ${stage}${best ? `, RMSRE ${best.rmsre.toFixed(4)}` : ''}`;
}

async function fit(request: CalibrationRequest, longWorkers: number): Promise<CalibrationResult> {
  const onProgress = (progress: CalibrationProgress): void => showProgress(progressLine(progress));
  const runtime = longWorkers > 1 ? createRuntime(spawnThread, { longWorkers }) : null;
  try {
    return runtime ? await runtime.calibrate(request, { onProgress }) : calibrate(request, onProgress);
  } finally {
    runtime?.dispose();
    showProgress('');
  }
}

function printFit(result: CalibrationResult, request: CalibrationRequest, seconds: number): void {
  const rows = resultBlock(result, request).filter(([name]) => name !== 'warning');
  print(alignedTable(rows.map(([name, value, , , , note]) => [name, value, note])));
  for (const warning of result.warnings) print(`warning: ${warning}`);
  print(`\nFitted in ${rounded(seconds)} s. At full precision, for --model or a cell:\n${formatModel(result.model)}`);
  printRemarks('note', request.quotes.notes);
}

async function calibrateFiles(files: string[], flags: Flags & { model: string; workers?: string }): Promise<void> {
  const workers = readNumber('workers', flags.workers ?? DEFAULT_WORKERS, WORKER_COUNT);
  const model = await readModel(flags.model);
  modelToFitArgument(model); // A faulty model is reported before a large file is read.
  const options = optionsOfFlags(flags, { ...QUOTE_OPTION_HELP, ...FIT_HELP });
  const request = calibrationRequest(model, loadQuoteSet(await readGrids(files), options), options);

  const start = performance.now();
  const result = await fit(request, workers);
  const seconds = Math.round(performance.now() - start) / 1000;
  if (!flags.json) return printFit(result, request, seconds);
  const { objective, rmsre, judgedRmsre, spx, vix, futuresRmsre, verdict, warnings, estimates } = result;
  const { date, notes } = request.quotes;
  const figures = { objective, rmsre, spx, vix, futuresRmsre, verdict, warnings, seconds };
  printJson({ model: formatModel(result.model), ...figures, judgedRmsre, date, estimates, notes });
}

export function addCalibrateCommand(program: Command): void {
  const names = MODELS.map(({ name }) => name).join(', ');
  const command = program
    .command('calibrate')
    .description("fit a model to one day's SPX and VIX quotes")
    .argument('<files...>', 'CSV, TSV or xlsx; several files make one quote set')
    .requiredOption('--model <model>', `${names}; or model text, or a file with a parameter block, to start from`)
    .option('--json', 'print JSON')
    .option('--workers <count>', `threads to fit on, which does not change the result (${DEFAULT_WORKERS})`)
    .action(calibrateFiles);
  addOptionFlags(command, FIT_HELP, 'The fit:');
  addOptionFlags(command, QUOTE_OPTION_HELP, QUOTE_FLAGS_HEADING);
}
