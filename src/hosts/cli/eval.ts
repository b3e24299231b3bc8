import type { Command } from 'commander';
import { InputError } from '../../engine/errors';
import { PLAIN_NUMBER } from '../../engine/models/text';
import { callFunction, functionNamed, FUNCTIONS, signatureOf } from '../../functions';
import type { Argument } from '../../functions/declaration';
import { isCellError } from '../../quotes/cells';
import { isFile, readModel, readRange, readText } from './files';
import { argumentOfJson, evaluateJsonCalls, parseJson } from './jsonCalls';
import { errorMessages, print, printJson, printRemarks, resultText } from './output';

/** A word that begins as a flag does, which a negative number does not. */
const FLAG = /^-(-|[a-z])/i;
const MODEL_PARAMETERS = ['model', 'block', 'before', 'after', 'market'];
const TABLE_PARAMETERS = ['quotes', 'more', 'trades', 'vendor', 'payoff'];

async function argumentOfWord(word: string, parameter = ''): Promise<Argument> {
  if (word === '' || word === 'null') return null;
  if (word.trimStart().startsWith('[')) return argumentOfJson(parseJson(parameter || 'an argument', word));
  if (MODEL_PARAMETERS.includes(parameter)) return readModel(word);
  if (TABLE_PARAMETERS.includes(parameter) && (isFile(word) || !word.includes('='))) return readRange(word);
  return PLAIN_NUMBER.test(word) && Number.isFinite(Number(word)) ? Number(word) : word;
}

async function evaluateOne(name: string, words: readonly string[], asJson: boolean): Promise<void> {
  const { parameters } = functionNamed(name);
  const args = await Promise.all(words.map((word, index) => argumentOfWord(word, parameters[index]?.name)));
  const result = callFunction(name, args);
  if (asJson) printJson(result);
  if (isCellError(result)) throw new InputError(`${result.error} ${result.message}`);
  if (asJson) return;
  print(resultText(result));
  printRemarks('error', errorMessages(result));
}

export function addEvalCommand(program: Command): void {
  program
    .command('eval')
    .description('evaluate one worksheet function, or a JSON array of calls from stdin')
    .argument('[name]', "the function's name, such as PRICE_CALL")
    .argument('[arguments...]', 'numbers, text, a range as JSON ([[90],[100]]), a file for a table, or "" to omit one')
    .option('--json', 'print JSON; with no name, read [["NAME", argument, ...], ...] from stdin')
    .allowUnknownOption() // So that -5% and -1e-3 are arguments.
    .addHelpText('after', `\nFunctions:\n${FUNCTIONS.map((each) => `  ${signatureOf(each)}`).join('\n')}`)
    .action(async (name: string | undefined, words: string[], { json = false }, command: Command) => {
      const flag = [name ?? '', ...words].find((word) => FLAG.test(word));
      if (flag !== undefined) command.error(`error: unknown option '${flag}'`);
      if (name !== undefined) return evaluateOne(name, words, json);
      if (!json || process.stdin.isTTY) command.error("error: give a function's name, or --json and calls on stdin");
      printJson(evaluateJsonCalls(await readText('-')));
    });
}
