import { FUNCTIONS } from '../../functions/index';
import { helpPage } from './helpPage';
import { functionMetadata } from './metadata';

/** What the add-in must know of each function before it loads the engine. */
export const FUNCTION_OUTLINES = FUNCTIONS.map(({ name, givesDates }) => ({ name, givesDates }));

/** The files of the site that the build generates from the functions' declarations. */
export function siteFiles(): Record<string, string> {
  return {
    'functions.json': JSON.stringify(functionMetadata(FUNCTIONS), null, 1),
    'help.html': helpPage(FUNCTIONS),
  };
}
