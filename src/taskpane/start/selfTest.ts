import { isBlank, isCellError, type Cell } from '../../quotes/cells';
import { within } from '../areas';
import { addSheet, formula, type SheetPlan } from '../sheets/plan';
import type { Area, Content, HostTrait, Workbook } from '../workbook';

export interface SelfTestCheck {
  readonly title: string;
  readonly expected: string;
  readonly found: string;
  readonly passed: boolean;
}

export interface SelfTestReport {
  readonly checks: readonly SelfTestCheck[];
  /** What holds in this host and not in every other. None of it is a failure. */
  readonly traits: readonly HostTrait[];
  /** The scratch sheet, which is kept as evidence where a check failed. */
  readonly keptSheet: string | null;
}

interface Probe {
  readonly title: string;
  /** `null` for a cell that the formula above spills into. */
  readonly content: Content;
  readonly expected: string;
  readonly accepts: (cell: Cell) => boolean;
}

const HESTON = '"HESTON kappaU=14.3761 thetaU=0.075 sigmaU=1.9859 rho=-0.7126 u0=0.0384"';
/** Laid out on the scratch sheet, to test a range as a model. */
const COMPOSITE_JH = {
  ...{ model: 'COMPOSITE_JH', kappaU: 3.9423, thetaU: 0.4782, eta: 7.2706, C: 0.1071, G: 3.4883, M: 24.8861 },
  ...{ Y: 1.6975, u0: 0.072, kappaV: 4.4931, thetaV: 0.9224, sigmaV: 0.4194, v0: 1.5115 },
};
const FIRST_ROW = 3;
const BLOCK = 'E4:F16';
/** Two strikes that have a price, and one that has none. */
const STRIKES = 'H4:H6';
const BLANK_CELL = 'H8';
const ZERO_CELL = 'H9';
/** Heston with no value beside rho. */
const UNFINISHED = { model: 'HESTON', kappaU: 2, thetaU: 0.04, sigmaU: 0.6, rho: null, u0: 0.03 };
const UNFINISHED_BLOCK = 'E18:F23';
const WITH_CARRY =
  '"HESTON kappaU=14.3761 thetaU=0.075 sigmaU=1.9859 rho=-0.7126 u0=0.0384 rate365d=0.05 dividend365d=0.015"';
/** A column of this many strikes against a row of as many expiries has a result of over 5 MB. */
const LARGE_SIDE = 560;
const LARGE_STRIKES = `J4:J${3 + LARGE_SIDE}`;
/** Over the 10,000 cells that Excel on the web is said to allow an argument. */
const LARGE_RANGE = 'L1:V1000';

function near(title: string, text: string | null, value: number, tolerance: number): Probe {
  return {
    title,
    content: text === null ? null : formula(text),
    expected: `${value} ± ${tolerance}`,
    accepts: (cell) => typeof cell === 'number' && Math.abs(cell - value) <= tolerance,
  };
}

function refused(title: string, text: string | null): Probe {
  return {
    title,
    content: text === null ? null : formula(text),
    expected: '#VALUE!',
    accepts: (cell) => isCellError(cell) && cell.error === '#VALUE!',
  };
}

/** The values come from slow methods that share no code with the add-in; Black's is 100·erf(0.1/√2). */
const PROBES: readonly Probe[] = [
  near('Black price', 'CTC.BLACK("C",100,100,1,0.2)', 7.965567455406, 1e-10),
  near('SPX call, with carry', `CTC.PRICE_CALL(${HESTON},100,114,0.5,0.05,0.015)`, 2.0580100738, 1e-6),
  near('SPX call, from a block', `CTC.PRICE_CALL(${BLOCK},100,100,7/365)`, 0.9096332491, 1e-6),
  near('Implied vol', `CTC.IMPLIED_VOL(${HESTON},100,85,7/365)`, 0.3658367326, 1e-6),
  near('VIX level', `CTC.VIX(${BLOCK})`, 22.938316961, 2e-5),
  near('VIX future', `CTC.VIX_FUTURE(${BLOCK},0.25)`, 22.084736, 3e-4),
  near('VIX call', `CTC.VIX_CALL(${BLOCK},35,7/365)`, 0.290675, 3e-4),
  near('VIX put, with a rate', `CTC.VIX_PUT(${BLOCK},17.5,0.25,0.04)`, 0.670845, 3e-4),
  near('A range of strikes', `CTC.PRICE_CALL(${HESTON},100,${STRIKES},0.25)`, 4.5868623192, 1e-6),
  near('It spills', null, 0.237604246, 1e-6),
  refused('A bad strike fails alone', null),
  refused('A bad model is refused', 'CTC.VIX("HESTON kappaU=2")'),
  near(
    "A blank rate is the model's own",
    `CTC.PRICE_CALL(${WITH_CARRY},100,114,0.5,${BLANK_CELL},${BLANK_CELL})`,
    2.0580100738,
    1e-6,
  ),
  near('A rate of 0 is 0', `CTC.PRICE_CALL(${WITH_CARRY},100,100,0.25,${ZERO_CELL},${ZERO_CELL})`, 4.5868623192, 1e-6),
  refused('A blank parameter is refused', `CTC.VIX(${UNFINISHED_BLOCK})`),
  {
    title: 'A result of over 5 MB arrives or is refused',
    content: formula(`IFERROR(ROWS(CTC.BLACK("C",100,${LARGE_STRIKES},TRANSPOSE(${LARGE_STRIKES})/100,0.2)),1)`),
    expected: `${LARGE_SIDE}, or 1`,
    accepts: (cell) => cell === LARGE_SIDE || cell === 1,
  },
  { title: 'Text stays text', content: '=1+1', expected: '=1+1', accepts: (cell) => cell === '=1+1' },
];

/** The add-in refuses these empty cells as a model with `#VALUE!`, if the host lets it see them. */
const LARGE_ARGUMENT = formula(`CTC.VIX(${LARGE_RANGE})`);

const POLL_MILLISECONDS = 150;
const MOST_POLLS = 200;

function layOut(plan: SheetPlan): Area {
  plan.title('self-test', 'Scratch formulas, compared with known values. This sheet may be deleted.');
  plan.widths(28, 16, 24);
  plan.put(FIRST_ROW, 4, Object.entries(COMPOSITE_JH));
  plan.put(FIRST_ROW, 7, [[100], [115], [-5], [null], [null], [0]]);
  plan.put(17, 4, Object.entries(UNFINISHED));
  plan.put(
    FIRST_ROW,
    9,
    Array.from({ length: LARGE_SIDE }, (_, row) => [80 + row / 14]),
  );
  const rows = plan.put(FIRST_ROW, 0, [
    ...PROBES.map(({ title, content, expected }) => [title, content, expected]),
    ['An argument of 11,000 cells', LARGE_ARGUMENT, '#VALUE!, or #CALC! on the web'],
  ]);
  return within(rows, 0, 1, rows.rows);
}

/** The results once every formula has one, or as they stand after half a minute. */
async function settled(workbook: Workbook, results: Area, signal: AbortSignal): Promise<Cell[]> {
  const isPending = (cell: Cell, row: number): boolean =>
    isCellError(cell) ? ['#BUSY!', '#GETTING_DATA'].includes(cell.error) : cell === null && !!PROBES[row]?.content;
  for (let poll = 0; ; poll++) {
    await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
    signal.throwIfAborted();
    const cells = (await workbook.read(results)).map(([cell]) => cell);
    if (!cells.some(isPending) || poll === MOST_POLLS) return cells;
  }
}

function shown(cell: Cell): string {
  if (isCellError(cell)) return cell.error;
  return isBlank(cell) ? 'a blank' : String(cell);
}

/** Enters formulas on a scratch sheet of the real host, and compares what they give with known values. */
export async function runSelfTest(workbook: Workbook, signal: AbortSignal): Promise<SelfTestReport> {
  const { layout: results } = await addSheet(workbook, 'CTC Self-test', layOut);
  let keptSheet: string | null = null;
  try {
    const cells = await settled(workbook, results, signal);
    const checks = PROBES.map(({ title, expected, accepts }, row) => ({
      title,
      expected,
      found: shown(cells[row]),
      passed: accepts(cells[row]),
    }));
    if (checks.some(({ passed }) => !passed)) keptSheet = results.sheet;
    const largeArgument = shown(cells[PROBES.length]);
    const traits: HostTrait[] = [
      ['Takes an argument of over 10,000 cells', largeArgument === '#VALUE!' ? 'yes' : `no (${largeArgument})`],
      ['Calculation', (await workbook.isCalculationManual()) ? 'manual' : 'automatic'],
      ...((await workbook.traits?.()) ?? []),
    ];
    return { checks, traits, keptSheet };
  } finally {
    if (keptSheet === null) await workbook.deleteSheet(results.sheet);
  }
}

/** The report as plain text, to be copied. It holds nothing of the user's workbook. */
export function reportText({ checks, traits }: SelfTestReport, host: string, browser: string): string {
  return [
    `CTC self-test: ${host}`,
    `Browser: ${browser}`,
    ...traits.map(([title, finding]) => `${title}: ${finding}`),
    ...checks.map(({ title, passed, found, expected }) =>
      passed ? `Passed: ${title}` : `FAILED: ${title} gave ${found}, not ${expected}`,
    ),
  ].join('\n');
}
