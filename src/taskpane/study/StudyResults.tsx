import { tokens } from '@fluentui/react-components';
import { axisX, axisY, gridY, line, ruleY } from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import { gainsTable, headlineTable } from '../../engine/study/report/errorTables';
import { errorPlots, type TimePlot } from '../../engine/study/report/series';
import { type TableEntry, modelNames } from '../../engine/study/report/table';
import type { Study } from '../../engine/study/types';
import { fixed, longDate, modelTitle, percent, sentence, shortDate } from '../format';
import { ActionButton } from '../ui/ActionButton';
import { AXIS, Chart } from '../ui/Chart';
import { DataTable, type Column } from '../ui/DataTable';
import { Bullets, Disclosure, Hint, Section } from '../ui/Section';
import { writeStudy } from './actions';

/** One for each model. */
const COLOURS = [
  tokens.colorPaletteMarigoldBorderActive,
  tokens.colorBrandForeground1,
  tokens.colorPaletteGreenForeground1,
  tokens.colorPaletteRedForeground1,
  tokens.colorPaletteBerryForeground1,
  tokens.colorNeutralForeground1,
  tokens.colorNeutralForeground4,
];
/** Up to this many dates, each has a dot. */
const MOST_DOTS = 30;

const figureIn = (entry: TableEntry | undefined): number | null => (typeof entry === 'number' ? entry : null);

function ErrorChart({ plot, titles }: { plot: TimePlot; titles: readonly string[] }): ReactElement {
  const options = useMemo(() => {
    const dates = plot.dates.map((date) => new Date(date));
    const ticks = [...new Set([0, (dates.length - 1) >> 1, dates.length - 1])].map((at) => dates[at]);
    const lines = plot.lines.map(({ values }, model) =>
      line(values, {
        x: (_: unknown, at: number) => dates[at],
        y: (value: number) => 100 * value,
        stroke: COLOURS[model],
        marker: dates.length <= MOST_DOTS ? 'dot' : null,
      }),
    );
    const tickFormat = (date: Date): string => shortDate(date.toISOString().slice(0, 10));
    const axes = [
      gridY({ ticks: 4, strokeOpacity: 0.18 }),
      axisX({ ...AXIS, ticks, tickFormat }),
      axisY({ ...AXIS, label: `${plot.title}, %`, ticks: 4 }),
      ruleY([0], { strokeOpacity: 0.45 }),
    ];
    return { height: 150, marginBottom: 20, x: { inset: 18 }, y: { nice: true }, marks: [...axes, ...lines] };
  }, [plot]);
  const legend = titles.map((label, model) => ({ label, colour: COLOURS[model], shape: 'line' as const }));
  return <Chart label={`Each model's ${plot.title}, by date`} options={options} legend={legend} />;
}

/** The headline of the last study. The sheet has the rest. */
export function StudyResults({ study }: { study: Study }): ReactElement {
  const names = modelNames(study);
  const titles = names.map((name) => modelTitle(name, study.settings.models[0].shift));
  const [headline, gains, plots] = useMemo(
    () => [headlineTable(study).rows, gainsTable(study).rows, errorPlots(study)] as const,
    [study],
  );
  const samples = headline.slice(0, 2);
  const errorColumns: Column<number>[] = [
    { header: 'Model', cell: (model) => titles[model] },
    ...samples.map((row) => ({
      header: String(row[0]),
      cell: (model: number) => percent(figureIn(row.at(model - names.length)), 2),
    })),
  ];
  const gainColumns: Column<readonly TableEntry[]>[] = [
    { header: 'Model', cell: ([, model, against]) => `${modelTitle(`${model}`)} against ${modelTitle(`${against}`)}` },
    ...samples.map(([sample]) => ({
      header: String(sample),
      cell: ([, model, against]: readonly TableEntry[]) => {
        const own = gains.find((row) => row[0] === sample && row[1] === model && row[2] === against) ?? [];
        return `${percent(figureIn(own[3]), 0)} (${fixed(figureIn(own[4]), 1)})`;
      },
    })),
  ];
  const pairs = gains.filter(([sample]) => sample === samples[0][0]);
  const [[, from, to, days], tested] = samples;
  const remarks = [
    ...study.leftOut.map(({ date, reason }) => sentence(`${longDate(date)} is left out: ${reason}`)),
    ...study.warnings,
  ];
  return (
    <>
      <Section
        title="Mean error"
        aside={<ActionButton action={(pane) => writeStudy(pane, study)}>Write again</ActionButton>}
      >
        <DataTable label="Mean error" columns={errorColumns} rows={[...names.keys()]} />
        <Hint>
          Relative errors of implied vol, from {longDate(String(from))} to {longDate(String(to))}. Days fitted: {days}.
          Days tested: {tested?.[3] ?? 0}.
        </Hint>
        {plots.map((plot) => (
          <ErrorChart key={plot.title} plot={plot} titles={titles} />
        ))}
      </Section>
      {pairs.length > 0 && (
        <Section title="Error removed">
          <DataTable label="Error removed" columns={gainColumns} rows={pairs} />
          <Hint>In brackets is the Newey-West t statistic. With few days it overstates the evidence.</Hint>
        </Section>
      )}
      {remarks.length > 0 && (
        <Disclosure title="Warnings" aside={String(remarks.length)}>
          <Bullets items={remarks} />
        </Disclosure>
      )}
    </>
  );
}
