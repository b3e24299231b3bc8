import { CommandType, ICommandService } from '@univerjs/presets';
import type { Book, Spreadsheet } from './spreadsheet';

const SAVE_SETTING = 'ctc.mutation.save-setting';

interface Setting {
  readonly unitId: string;
  readonly key: string;
  readonly value: string;
}

/** Gives the function that keeps a setting in the workbook. It does so by a mutation, which is stored as any edit is. */
export function registerSettings({ api, injector }: Spreadsheet, book: Book): (key: string, value: string) => void {
  injector.get(ICommandService).registerCommand({
    id: SAVE_SETTING,
    type: CommandType.MUTATION,
    handler(_, params) {
      const { key, value } = params as Setting;
      book.setCustomMetadata({ ...book.getCustomMetadata(), [key]: value });
      return true;
    },
  });
  return (key, value) => void api.syncExecuteCommand<Setting>(SAVE_SETTING, { unitId: book.getId(), key, value });
}
