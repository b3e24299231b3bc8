import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../engine/errors';
import { counted } from '../../../engine/market/remarks';
import { MODELS } from '../../../engine/models/registry';
import { checkStudy } from '../../../engine/study/checks';
import type { Checkpoints } from '../../../engine/study/dispatcher';
import { gainsTable, headlineTable } from '../../../engine/study/report/errorTables';
import { studyRecord } from '../../../engine/study/report/records';
import { entryText, type Table } from '../../../engine/study/report/table';
import { describeStudy, detailTables, summaryTables } from '../../../engine/study/report/tables';
import { runStudy, type StudyProgress } from '../../../engine/study/run';
import type { History, Study, StudySettings } from '../../../engine/study/types';
import { readNumber } from '../../../functions/arguments/operands';
import { readHistory } from '../../../functions/study/history';
import { STUDY_FIT_OPTIONS, studySettings } from '../../../functions/study/settings';
import { QUOTE_OPTION_HELP } from '../../../quotes/options';
import { createRuntime } from '../../../runtime/runtime';
import { readGrids } from '../files';
import { addOptionFlags, type Flags, helpByKey, optionsOfFlags, QUOTE_FLAGS_HEADING } from '../flags';
import { alignedTable, jsonText, print, printRemarks, showProgress } from '../output';
import { spawnThread, WORKER_COUNT, workerScript } from '../threads';
import { checkpointsIn, makeFolder, writeAll } from './folder';
import { pageOf } from './page';
import { workbookOf } from './workbook';

interface StudyFlags extends Flags {
  readonly out?: string;
  readonly checkpoints?: string;
  readonly workers?: string;
}

const DEFAULT_FOLDER = 'ctc-study';
const REPORTS = ['study.json', 'study.html', 'study.xlsx'];
/** Each worker costs some 100 MB, so more than this are started only when asked for. */
const MOST_BY_DEFAULT = 4;
const BAR_WIDTH = 24;
const WARNINGS_SHOWN = 10;

const STUDY_HELP = {
  period: 'the days tested before the structure is fitted again (all of them)',
  wednesdays: 'keep Wednesdays only, as the paper does',
};
const FIT_HELP = helpByKey(STUDY_FIT_OPTIONS);
const ALL_HELP = { models: '', train: '', ...STUDY_HELP, ...FIT_HELP, ...QUOTE_OPTION_HELP };

function progressLine({ stage, fraction, done, total }: StudyProgress): string {
  const bar = '#'.repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '.');
  return `[${bar}] ${(100 * fraction).toFixed(0)}% ${stage}: ${done} of ${total} fits`;
}

async function runOnThreads(
  history: History,
  settings: StudySettings,
  size: number,
  checkpoints: Checkpoints,
): Promise<{ study: Study; resumed: number }> {
  const runtime = createRuntime(spawnThread, { longWorkers: size });
  let resumed = 0;
  try {
    const study = await runStudy(
      history,
      settings,
      { size, checkpoints, run: (task) => runtime.run('runStudyTask', task) },
      (progress) => {
        resumed = progress.resumed;
        showProgress(progressLine(progress));
      },
    );
    return { study, resumed };
  } finally {
    runtime.dispose();
    showProgress('');
  }
}

function printTable({ title, columns, rows }: Table): void {
  if (rows.length === 0) return;
  const texts = rows.map((row) => row.map((entry, at) => entryText(entry, columns[at].format)));
  print(`\n${title}\n${alignedTable([columns.map(({ header }) => header), ...texts])}`);
}

function printSummary(study: Study, reports: readonly string[], resumed: number): void {
  print(describeStudy(study));
  printTable({ ...headlineTable(study), title: 'Mean daily RMSRE' });
  printTable(gainsTable(study));
  print(`\nReports: ${reports.join(', ')}`);
  if (resumed > 0) printRemarks('note', [`${counted(resumed, 'fit')} came from checkpoints.`]);
  const leftOut = study.leftOut.map(
    ({ date, from, reason }) => `${date} is left out of the ${from === 'study' ? from : 'test'}: ${reason}.`,
  );
  const unshown = study.warnings.length - WARNINGS_SHOWN;
  const more = unshown > 0 ? [`The reports have ${counted(unshown, 'more warning')}.`] : [];
  printRemarks('warning', [...leftOut, ...study.warnings.slice(0, WARNINGS_SHOWN), ...more]);
}

async function studyFiles(files: string[], flags: StudyFlags): Promise<void> {
  const workers = readNumber(
    'workers',
    flags.workers ?? Math.min(MOST_BY_DEFAULT, availableParallelism()),
    WORKER_COUNT,
  );
  const options = optionsOfFlags(flags, ALL_HELP);
  const folder = flags.out ?? DEFAULT_FOLDER;
  const reports = REPORTS.map((name) => join(folder, name));
  const clash = files.find((file) => reports.some((report) => resolve(report) === resolve(file)));
  if (clash) throw new InputError(`out is ${folder}, where a report would replace ${clash}; it must be another folder`);

  const history = readHistory(await readGrids(files), options);
  const settings = studySettings(options, history);
  checkStudy(history, settings); // A study that is refused leaves no folder behind.
  makeFolder(folder, 'out');
  const checkpoints = checkpointsIn(flags.checkpoints ?? join(folder, 'checkpoints'), workerScript());
  const { study, resumed } = await runOnThreads(history, settings, workers, checkpoints);

  const json = jsonText(studyRecord(study));
  const contents = [`${json}\n`, pageOf(study), await workbookOf([...summaryTables(study), ...detailTables(study)])];
  writeAll(new Map(reports.map((path, i) => [path, contents[i]])));
  if (flags.json) print(json);
  else printSummary(study, reports, resumed);
}

export function addStudyCommand(program: Command): void {
  const command = program
    .command('study')
    .description('compare models on a history of quotes, in sample and out of sample')
    .argument('<files...>', 'CSV, TSV or xlsx, with the dates spread over them in any way')
    .requiredOption('--models <names>', `parted by commas: ${MODELS.map(({ name }) => name).join(', ')}`)
    .requiredOption('--train <days>', 'the days on which the structure is fitted')
    .option('--json', 'print JSON')
    .option('--out <folder>', `where ${REPORTS.join(', ')} are written (${DEFAULT_FOLDER})`)
    .option('--checkpoints <folder>', 'where finished fits are kept, to resume from (checkpoints, in that folder)')
    .option('--workers <count>', `threads, which do not change the result (one a core, up to ${MOST_BY_DEFAULT})`)
    .action(studyFiles);
  addOptionFlags(command, STUDY_HELP, 'The days:');
  addOptionFlags(command, FIT_HELP, 'The fits:');
  addOptionFlags(command, QUOTE_OPTION_HELP, QUOTE_FLAGS_HEADING);
}
