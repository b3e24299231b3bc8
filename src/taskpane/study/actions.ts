import { InputError } from '../../engine/errors';
import { counted } from '../../engine/market/remarks';
import { MODELS } from '../../engine/models/registry';
import { runStudy } from '../../engine/study/run';
import type { History, Study, StudiedModel, StudySettings } from '../../engine/study/types';
import { amongOthers, fitChoices } from '../calibrate/request';
import { confirmedQuotes, usable } from '../quotes/actions';
import { doubtsOfTables } from '../quotes/doubts';
import { readerInput } from '../quotes/read';
import { addSheet } from '../sheets/plan';
import { perform, type Task } from '../state/activity';
import type { Notice, Pane, PaneState } from '../state/types';
import { layOutStudy, STUDY_SHEET } from './sheet';
import { studyStore } from './state';

/** Fits at once. Every host's runtime has at least this many workers for long work. */
const WORKERS = 2;
/** The paper trains on two months of Wednesdays. */
const USUAL_TRAINING = 8;

/** What the pane calls the study's options. */
export const OPTION_LABELS = { train: 'Days to train on', period: 'Train again every', wednesdays: 'Wednesdays only' };

/** The training days where the user gives none: the usual number, or half of a short history. */
export const defaultTraining = (dates: number): number => Math.max(1, Math.min(USUAL_TRAINING, Math.floor(dates / 2)));

async function historyOf(pane: Pane, task: Task): Promise<History> {
  const reading = await confirmedQuotes(pane, task, doubtsOfTables);
  if (reading.dates.length < 2) {
    usable(pane, reading); // If the quotes cannot be read at all, this says why.
    throw new InputError(
      'The quotes are of one date, and a study needs several. If each has its own sheet, press Workbook under Quotes.',
    );
  }
  const wednesdays = pane.store.get().setup.fit.study.wednesdays ?? false;
  const { input } = await readerInput(pane, reading.found, reading.ticked, { wednesdays });
  return pane.runtime.run('readHistory', input, { signal: task.signal });
}

function settingsOf(state: PaneState, { days }: History): StudySettings {
  const { compared, study } = state.setup.fit;
  const models = MODELS.filter(({ name }) => compared.includes(name));
  return {
    models: models.map(({ name }): StudiedModel => fitChoices(amongOthers(state, name), name)),
    train: study.train ?? defaultTraining(days.length),
    period: study.period,
  };
}

async function write({ workbook }: Pane, study: Study): Promise<Notice> {
  const uses1904 = await workbook.usesDate1904();
  const { corner } = await addSheet(workbook, STUDY_SHEET, (plan) => layOutStudy(plan, study, uses1904));
  await workbook.select(corner);
  const added = `Added the sheet ${corner.sheet}.`;
  if (study.leftOut.length === 0) return { intent: 'success', text: added };
  return { intent: 'warning', text: `${added} Left out: ${counted(study.leftOut.length, 'day')}.` };
}

async function studyQuotes(pane: Pane, task: Task): Promise<Study> {
  const history = await historyOf(pane, task);
  return runStudy(
    history,
    settingsOf(pane.store.get(), history),
    {
      size: WORKERS,
      checkpoints: studyStore(pane).get().checkpoints,
      run: (input) => pane.runtime.run('runStudyTask', input, { signal: task.signal }),
    },
    ({ stage, fraction }) => task.report({ label: `Fitting ${stage.toLowerCase()}`, fraction }),
  );
}

/** A refusal that begins with the name of an option gets the label of its field instead. */
function withLabel(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const field = Object.entries(OPTION_LABELS).find(([option]) => error.message.startsWith(`${option} `));
  return field ? new InputError(error.message.replace(field[0], `"${field[1]}"`)) : error;
}

/** Studies every date in the ticked tables, and writes the tables to a new sheet. */
export function startStudy(pane: Pane): Promise<void> {
  return perform(pane, 'Reading every date', async (task) => {
    let study: Study;
    try {
      study = await studyQuotes(pane, task);
    } catch (error) {
      if (!task.signal.aborted) throw withLabel(error);
      return { intent: 'info', text: 'Cancelled. Run the study again, and it resumes where it stopped.' };
    }
    // Shown before it is written, so that a sheet that cannot be added loses nothing.
    studyStore(pane).update({ study });
    task.report({ label: 'Writing the tables' });
    return write(pane, study);
  });
}

export function writeStudy(pane: Pane, study: Study): Promise<void> {
  return perform(pane, 'Writing the tables', () => write(pane, study));
}
