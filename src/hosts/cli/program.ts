import { Command } from 'commander';
import manifest from '../../../package.json';
import { addBookCommands } from './book';
import { addCalibrateCommand } from './calibrate';
import { addCheckCommand } from './check';
import { addEvalCommand } from './eval';
import { addManifestCommand } from './manifest';
import { addMarketCommand } from './market';
import { addQuotesCommand } from './quotes';
import { addServeCommand } from './serve';
import { addStudyCommand } from './study/command';

/** The `ctc` command. It throws a CommanderError in place of ending the process. */
export function createProgram(): Command {
  const program = new Command('ctc')
    .description('Prices SPX and VIX options from one model, and calibrates it to both markets.')
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  addEvalCommand(program);
  addQuotesCommand(program);
  addCalibrateCommand(program);
  addMarketCommand(program);
  addCheckCommand(program);
  addBookCommands(program);
  addStudyCommand(program);
  addServeCommand(program);
  addManifestCommand(program);
  return program;
}
