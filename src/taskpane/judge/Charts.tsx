import { Button, makeStyles } from '@fluentui/react-components';
import { useMemo, useState, type ReactElement } from 'react';
import { counted } from '../../engine/market/remarks';
import { fixed, significant, volPoints } from '../format';
import { Chart, COLOURS, type LegendItem } from '../ui/Chart';
import { Choice, type Choices } from '../ui/fields';
import { Hint, Section } from '../ui/Section';
import {
  atTheMoneyVols,
  daysOf,
  distinctName,
  expiryTitle,
  inMarket,
  nearestSmile,
  rootMeanSquareGap,
  vixFutures,
  type CurvePoint,
  type Smile,
} from './analysis';
import { curvePlot, heatPlot, smilePlot } from './plots';

const useStyles = makeStyles({
  stepper: { display: 'flex', alignItems: 'center', columnGap: '2px' },
  step: { minWidth: '24px', height: '24px', padding: '0 0 3px', fontSize: '18px' },
});

const MODEL: LegendItem = { label: 'Model', colour: COLOURS.model, shape: 'line' };
const SMILE_LEGEND: readonly LegendItem[] = [
  { label: 'Bid to ask', colour: COLOURS.market, shape: 'bar' },
  { label: 'Marks', colour: COLOURS.marks, shape: 'line' },
  MODEL,
  { label: 'Forward', colour: COLOURS.market, shape: 'dashes' },
];
const CURVE_LEGEND: readonly LegendItem[] = [{ label: 'Market', colour: COLOURS.market, shape: 'dot' }, MODEL];
const FIRST_DAYS = 30;
/** A relative gap between the model's future and the market's that shows as a step in the smile. */
const VISIBLE_STEP = 0.005;

/** One market's smiles, an expiry at a time. The choice is kept as days, so that it outlasts a new fit. */
export function SmileChart({ smiles }: { smiles: readonly Smile[] }): ReactElement {
  const styles = useStyles();
  const [days, setDays] = useState(FIRST_DAYS);
  const smile = nearestSmile(smiles, days);
  const { market, forward } = smile.expiry;
  const hasStep = market === 'VIX' && Math.abs(smile.modelForward / forward - 1) > VISIBLE_STEP;
  const expiries = smiles.map(({ expiry }) => expiry);
  const choices: Choices<Smile> = smiles.map((each) => [
    each,
    distinctName(each.expiry, expiries) + (each.expiry.expiry ? ` · ${fixed(daysOf(each.expiry), 0)}d` : ''),
  ]);
  const show = ({ expiry }: Smile): void => setDays(daysOf(expiry));
  const step = (by: number, word: string, glyph: string): ReactElement => {
    const next = smiles[smiles.indexOf(smile) + by];
    const label = `${word} ${market} expiry`;
    return (
      <Button
        appearance="subtle"
        size="small"
        className={styles.step}
        aria-label={label}
        title={next ? label : `There is no ${word.toLowerCase()} expiry.`}
        data-repeats
        disabledFocusable={!next}
        onClick={() => show(next)}
      >
        {glyph}
      </Button>
    );
  };
  const stepper = (
    <div className={styles.stepper}>
      {step(-1, 'Previous', '‹')}
      <Choice bare label={`${market} expiry`} choices={choices} value={smile} onChange={show} />
      {step(1, 'Next', '›')}
    </div>
  );
  const label =
    `${market} smile of ${expiryTitle(smile.expiry)}: ${counted(smile.residuals.length, 'quote')}, ` +
    `which the model misses by ${volPoints(rootMeanSquareGap(smile), 2)} vol points`;
  return (
    <Section title={`${market} smile`} aside={stepper}>
      <Chart label={label} options={useMemo(() => smilePlot(smile), [smile])} legend={SMILE_LEGEND} />
      {hasStep && (
        <Hint>
          The model steps from puts to calls because its future is {fixed(smile.modelForward, 2)} and the market's{' '}
          {fixed(forward, 2)}.
        </Hint>
      )}
    </Section>
  );
}

export function HeatMap({ smiles }: { smiles: readonly Smile[] }): ReactElement {
  const { market } = smiles[0].expiry;
  const { drawing, fullGap } = useMemo(() => heatPlot(smiles, market), [smiles, market]);
  const full = significant(100 * fullGap);
  const legend: LegendItem[] = [
    { label: `Model ${full} or more below`, colour: COLOURS.low, shape: 'block' },
    { label: `${full} or more above`, colour: COLOURS.high, shape: 'block' },
  ];
  const label = `${market} residuals by expiry and strike, mostly within ${full} vol points`;
  return <Chart label={label} options={drawing} legend={legend} />;
}

function Curve(props: {
  title: string;
  unit: string;
  scale: number;
  points: readonly CurvePoint[];
}): ReactElement | null {
  const { title, unit, scale, points } = props;
  const drawing = useMemo(() => curvePlot(points, unit, scale), [points, unit, scale]);
  if (points.length === 0) return null;
  const widest = scale * Math.max(...points.map(({ market, model }) => Math.abs(model - market)));
  return (
    <Section title={title}>
      <Chart
        label={`${title}: the model is within ${fixed(widest, 2)} points of the market`}
        options={drawing}
        legend={CURVE_LEGEND}
      />
    </Section>
  );
}

export function TermStructures({ smiles }: { smiles: readonly Smile[] }): ReactElement {
  const [futures, vols] = useMemo(() => [vixFutures(smiles), atTheMoneyVols(inMarket(smiles, 'SPX'))], [smiles]);
  return (
    <>
      <Curve title="VIX futures" unit="Points" scale={1} points={futures} />
      <Curve title="SPX at the money" unit="Vol, %" scale={100} points={vols} />
    </>
  );
}
