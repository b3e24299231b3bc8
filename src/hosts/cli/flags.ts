import { InvalidArgumentError, Option, type Command } from 'commander';
import { foldName } from '../../engine/models/registry';
import type { Options } from '../../quotes/cells';

/** Help by key, as a worksheet function's `options` spells it. */
export type OptionHelp = Readonly<Record<string, string>>;

/** What commander gives an action: each flag's value by its name in camel case. */
export type Flags = Readonly<Record<string, unknown>>;

export const MODEL_FLAG = [
  '--model <model>',
  "a model's or a market's text, or a file that holds it or a parameter block",
] as const;
export const QUOTE_FLAGS_HEADING = 'Reading the quotes:';

export function helpByKey(options: readonly { readonly key: string; readonly help: string }[]): OptionHelp {
  return Object.fromEntries(options.map(({ key, help }) => [key, help]));
}

/** Keys that are true or false, and so take no value as flags. */
const SWITCHES = ['shift', 'wednesdays'];

/** Keys that take a list, which repeated flags add to. */
const LISTS = ['fix', 'min', 'max', 'free', 'exclude', 'columns', 'tradeColumns'];

function gather(key: string): (value: string, earlier?: string) => string {
  return (value, earlier) => {
    if (earlier === undefined) return value;
    if (LISTS.includes(key)) return `${earlier},${value}`;
    throw new InvalidArgumentError('It is given twice.');
  };
}

function flagOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** Gives a command one flag for each key: `--vix-weight 2` for `vixWeight=2`. */
export function addOptionFlags(command: Command, help: OptionHelp, heading: string): void {
  for (const [key, text] of Object.entries(help)) {
    const flag = flagOf(key);
    if (command.options.some(({ long }) => long === `--${flag}`)) continue;
    if (SWITCHES.includes(key)) {
      command
        .addOption(new Option(`--${flag}`, text).helpGroup(heading))
        .addOption(new Option(`--no-${flag}`).hideHelp());
    } else command.addOption(new Option(`--${flag} <value>`, text).helpGroup(heading).argParser(gather(key)));
  }
}

/** What the flags for these keys were set to, as `options` would give it. */
export function optionsOfFlags(flags: Flags, help: OptionHelp): Options {
  const given = Object.keys(help).filter((key) => flags[key] !== undefined && flags[key] !== '');
  return Object.fromEntries(given.map((key) => [foldName(key), flags[key] as string | boolean]));
}

/**
 * The words of a command line, with flags as their command declares them. As in `options`, a key may be spelled in any
 * case, with or without hyphens, and a switch may be given true or false.
 */
export function respellFlags(program: Command, words: readonly string[]): string[] {
  const options = program.commands.find((command) => command.name() === words[0])?.options ?? [];
  const respelled: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === '--') return [...respelled, ...words.slice(i)];
    const [, typed = '', value] = /^--([\w-]+)(?:=([^]*))?$/.exec(words[i]) ?? [];
    const flag = options.find((option) => foldName(option.name()) === foldName(typed))?.name();
    const setting = /^(true|false)$/i.exec(value ?? words[i + 1] ?? '')?.[0].toLowerCase();
    if (flag === undefined) respelled.push(words[i]);
    else if (SWITCHES.includes(flag) && setting !== undefined) {
      respelled.push(setting === 'true' ? `--${flag}` : `--no-${flag}`);
      if (value === undefined) i++;
    } else respelled.push(value === undefined ? `--${flag}` : `--${flag}=${value}`);
  }
  return respelled;
}
