import type { AreaStyle, Highlight } from '../workbook';

export const HEADER: AreaStyle = { bold: true, fill: '#E4EAF2' };
/** Marks the cells that the user is meant to change. */
export const INPUT: AreaStyle = { fill: '#FFF7DB' };
/** For an input such as `95%`, which must not become 0.95. */
export const TEXT_INPUT: AreaStyle = { ...INPUT, numberFormat: '@' };

const GREEN = { fill: '#D9EFDC', colour: '#14532D' };
const AMBER = { fill: '#FDE8C8', colour: '#7A3E00' };
const BLUE = { fill: '#D9E8FB', colour: '#12407A' };
const RED = { fill: '#FAD4D4', colour: '#8F1414' };

const tinted = (colours: Omit<Highlight, 'text'>, ...texts: string[]): Highlight[] =>
  texts.map((text) => ({ text, ...colours }));

/** Of a fit. */
export const VERDICTS = [...tinted(GREEN, 'good'), ...tinted(AMBER, 'poor'), ...tinted(RED, 'failed')];
/** Of a price against ours. */
export const PRICE_VERDICTS = [
  ...tinted(GREEN, 'inside'),
  ...tinted(AMBER, 'high', 'rich'),
  ...tinted(BLUE, 'low', 'cheap'),
];
export const SUSPECT = tinted(RED, 'suspect');
