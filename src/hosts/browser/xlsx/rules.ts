// Dropdowns and conditional formats, as Univer has them and as an xlsx file has them. The kinds here are those that the
// pane writes and their near kin; the others live only in CTC's exact copy of a workbook.
import type { CellIsOperators, ConditionalFormattingRule, Worksheet } from '@cj-tech-master/excelts';
import type { IConditionFormattingRule } from '@univerjs/preset-sheets-conditional-formatting';
import { deserializeRangeWithSheet, serializeRange } from '@univerjs/preset-sheets-core';
import {
  DataValidationRenderMode,
  generateRandomId,
  type IRange,
  type ISheetDataValidationRule,
  type IStyleData,
} from '@univerjs/presets';
import { formulaFromFile, formulaToFile } from './formulas';
import { styleFromFile, styleToFile } from './styles';

/** The part of Univer's rules that colours cells by their value or by a formula. */
interface Highlight {
  readonly type: string;
  readonly subType?: string;
  readonly operator?: string;
  readonly value?: string | number | readonly number[];
  readonly style?: IStyleData;
}

export function rangeOfAddress(address: string): IRange {
  return deserializeRangeWithSheet(address).range;
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
const unquoted = (text: string): string | undefined => /^"(.*)"$/s.exec(text)?.[1].replaceAll('""', '"');

function highlightToFile({ subType, operator, value, style = {} }: Highlight): ConditionalFormattingRule | null {
  const common = { style: styleToFile(style, true) };
  if (subType === 'formula') return { ...common, type: 'expression', formulae: [formulaToFile(`${value}`)] };
  const isComparison = subType === 'number' || (subType === 'text' && /^(notE|e)qual$/.test(`${operator}`));
  const formulae = subType === 'text' ? [quoted(`${value}`)] : [value].flat();
  return isComparison ? { ...common, type: 'cellIs', operator: operator as CellIsOperators, formulae } : null;
}

function highlightFromFile(rule: ConditionalFormattingRule): Highlight | null {
  const common = { type: 'highlightCell', style: styleFromFile(rule.style ?? {}, true) ?? {} };
  if (rule.type === 'expression') return { ...common, subType: 'formula', value: formulaFromFile(rule.formulae![0]) };
  if (rule.type !== 'cellIs') return null;
  const [text, numbers] = [unquoted(rule.formulae![0]), rule.formulae!.map(Number)];
  if (text !== undefined) return { ...common, subType: 'text', operator: rule.operator, value: text };
  const value = numbers.length > 1 ? numbers : numbers[0];
  return numbers.every(Number.isFinite) ? { ...common, subType: 'number', operator: rule.operator, value } : null;
}

export function writeHighlights(sheet: Worksheet, rules: readonly IConditionFormattingRule[]): void {
  for (const { ranges, rule } of rules) {
    const converted = highlightToFile(rule as Highlight);
    if (converted) sheet.addConditionalFormatting({ ref: ranges.map(serializeRange).join(' '), rules: [converted] });
  }
}

/** A rule of another kind is `null`. */
export function readHighlights(sheet: Worksheet): (object | null)[] {
  return sheet.conditionalFormattings.flatMap(({ ref, rules }) =>
    rules.map((fromFile) => {
      const rule = highlightFromFile(fromFile);
      return rule && { cfId: generateRandomId(), ranges: ref.split(' ').map(rangeOfAddress), stopIfTrue: false, rule };
    }),
  );
}

export function writeDropdowns(sheet: Worksheet, rules: readonly ISheetDataValidationRule[]): void {
  for (const { type, ranges, formula1 = '', showErrorMessage = false } of rules) {
    if (type !== 'list') continue;
    const choices = formula1.startsWith('[') ? (JSON.parse(formula1) as string[]).join() : formula1;
    const formulae = [formula1.startsWith('=') ? formulaToFile(formula1) : quoted(choices)];
    for (const range of ranges)
      sheet.dataValidations.add(serializeRange(range), { type, formulae, allowBlank: true, showErrorMessage });
  }
}

/** A rule of another kind is `null`. */
export function readDropdowns(sheet: Worksheet): (ISheetDataValidationRule | null)[] {
  const dropdowns = new Map<string, ISheetDataValidationRule | null>();
  for (const [address, rule] of Object.entries(sheet.dataValidations.model)) {
    if (rule?.type !== 'list') {
      dropdowns.set('', null);
      continue;
    }
    const source = `${rule.formulae[0]}`;
    const choices = unquoted(source)?.split(',');
    const dropdown = dropdowns.get(source) ?? {
      ...{ uid: generateRandomId(), type: rule.type, ranges: [] as IRange[], allowBlank: true },
      formula1: choices ? JSON.stringify(choices) : formulaFromFile(source),
      showErrorMessage: rule.showErrorMessage,
      renderMode: DataValidationRenderMode.ARROW,
    };
    dropdown.ranges.push(
      ...address
        .replace(/^range:/, '')
        .split(' ')
        .map(rangeOfAddress),
    );
    dropdowns.set(source, dropdown);
  }
  return [...dropdowns.values()];
}
