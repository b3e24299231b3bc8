// A cell's format, as Univer has it and as an xlsx file has it.
import type { Alignment, Border, Borders, Color, Font, Style } from '@cj-tech-master/excelts';
import {
  ColorKit,
  type IBorderData,
  type IColorStyle,
  type IStyleData,
  type Nullable,
  WrapStrategy,
} from '@univerjs/presets';

// Each list is in the order of Univer's own numbers, which begin with none.
const HORIZONTAL: readonly (Alignment['horizontal'] | undefined)[] = [
  undefined,
  'left',
  'center',
  'right',
  'justify',
  'justify',
  'distributed',
];
const VERTICAL: readonly (Alignment['vertical'] | undefined)[] = [undefined, 'top', 'middle', 'bottom'];
const LINES: readonly (Border['style'] | undefined)[] = [
  ...([undefined, 'thin', 'hair', 'dotted', 'dashed', 'dashDot', 'dashDotDot', 'double', 'medium'] as const),
  ...(['mediumDashed', 'mediumDashDot', 'mediumDashDotDot', 'slantDashDot', 'thick'] as const),
];
const SIDES = { t: 'top', r: 'right', b: 'bottom', l: 'left' } as const;
const SIDE_KEYS = Object.keys(SIDES) as (keyof typeof SIDES)[];
const DEFAULT_FONT = { name: 'Arial', size: 11 };

/** Without what is undefined, which both libraries would take for a choice; `undefined` if that leaves nothing. */
function compact<Value extends object>(value: Value): Value | undefined {
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as Value) : undefined;
}

export function colourToFile(colour: Nullable<IColorStyle>): Partial<Color> | undefined {
  return colour?.rgb ? { argb: `FF${new ColorKit(colour.rgb).toHexString().slice(1, 7).toUpperCase()}` } : undefined;
}

/** A colour of the file's theme has no counterpart, so it becomes the default. */
export function colourFromFile(colour: Partial<Color> | undefined): IColorStyle | undefined {
  return colour?.argb ? { rgb: `#${colour.argb.slice(-6)}` } : undefined;
}

function fontToFile({ ff, fs, bl, it, ul, st, cl }: IStyleData): Partial<Font> | undefined {
  const isOn = (flag: number | undefined): true | undefined => (flag ? true : undefined);
  const font = {
    bold: isOn(bl),
    italic: isOn(it),
    underline: isOn(ul?.s),
    strike: isOn(st?.s),
    color: colourToFile(cl),
  };
  return compact({ name: ff ?? undefined, size: fs, ...font });
}

/** @param isRule a conditional format, which names only what it changes, and calls its fill the background */
export function styleToFile(style: IStyleData, isRule = false): Partial<Style> {
  const [font, fill] = [fontToFile(style), colourToFile(style.bg)];
  const border: Partial<Borders> = {};
  for (const side of SIDE_KEYS) {
    const line = style.bd?.[side];
    if (line?.s) border[SIDES[side]] = { style: LINES[line.s], color: colourToFile(line.cl) };
  }
  return {
    ...compact({
      numFmt: style.n?.pattern,
      font: font && (isRule ? font : { ...DEFAULT_FONT, ...font }),
      fill: fill && ({ type: 'pattern', pattern: 'solid', [isRule ? 'bgColor' : 'fgColor']: fill } as const),
      border: compact(border),
      alignment: compact({
        horizontal: HORIZONTAL[style.ht ?? 0],
        vertical: VERTICAL[style.vt ?? 0],
        wrapText: style.tb === WrapStrategy.WRAP || undefined,
        textRotation: style.tr?.v ? ('vertical' as const) : -(style.tr?.a ?? 0) || undefined,
      }),
    }),
  };
}

export function styleFromFile(
  { font, fill, border, alignment, numFmt }: Partial<Style>,
  isRule = false,
): IStyleData | undefined {
  const positionIn = <Item>(list: readonly Item[], item: Item): number | undefined =>
    list.indexOf(item) > 0 ? list.indexOf(item) : undefined;
  const lines: IBorderData = {};
  for (const side of SIDE_KEYS) {
    const line = border?.[SIDES[side]];
    if (line?.style)
      lines[side] = { s: LINES.indexOf(line.style), cl: colourFromFile(line.color) ?? { rgb: '#000000' } };
  }
  const isFilled = fill?.type === 'pattern' && fill.pattern !== 'none';
  const rotation = alignment?.textRotation;
  return compact({
    ff: font?.name,
    fs: font?.size,
    bl: font?.bold ? 1 : undefined,
    it: font?.italic ? 1 : undefined,
    ul: font?.underline && font.underline !== 'none' ? { s: 1 } : undefined,
    st: font?.strike ? { s: 1 } : undefined,
    cl: colourFromFile(font?.color),
    bg: isFilled ? colourFromFile(isRule ? fill.bgColor : fill.fgColor) : undefined,
    bd: compact(lines),
    n: typeof numFmt === 'string' && numFmt !== 'General' ? { pattern: numFmt } : undefined,
    ht: positionIn(HORIZONTAL, alignment?.horizontal),
    vt: positionIn(VERTICAL, alignment?.vertical),
    tb: alignment?.wrapText ? WrapStrategy.WRAP : undefined,
    tr: rotation === 'vertical' ? { a: 0, v: 1 } : rotation ? { a: -rotation } : undefined,
  });
}
