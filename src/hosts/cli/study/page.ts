import { plotsByTable, type TimePlot } from '../../../engine/study/report/series';
import { type TableEntry, entryText, modelNames, type Table } from '../../../engine/study/report/table';
import { describeStudy, detailTables, summaryTables } from '../../../engine/study/report/tables';
import type { Study } from '../../../engine/study/types';
import { escapeHtml } from '../../html';
import { classOf, svgOf } from './plot';

/** Okabe and Ito's palette, which survives colour blindness, with grey for its yellow. One for each model. */
const COLOURS = ['#e69f00', '#0072b2', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#888888'];

/** The page runs nothing and fetches nothing, whatever text it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const STYLE = `
:root { color-scheme: light dark; --faint: light-dark(#5c6470, #a2a9b3); --rule: light-dark(#dde1e6, #3a3f46); }
body { font: 14px/1.45 system-ui, sans-serif; max-width: 1120px; margin: 32px auto; padding: 0 20px; }
h1 { font-size: 24px; margin: 0; }
h2, summary { font-size: 17px; font-weight: 600; margin: 36px 0 0; }
summary { cursor: pointer; }
p { color: var(--faint); margin: 4px 0 12px; max-width: 56em; }
p.warning { color: inherit; border-left: 3px solid #e69f00; padding-left: 10px; }
a { color: light-dark(#0f548c, #77b7f7); }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 0 3px 18px; text-align: right; vertical-align: top; }
th { vertical-align: bottom; font-weight: 600; border-bottom: 1px solid var(--faint); }
tr > :first-child { padding-left: 0; }
tbody tr:hover { background: color-mix(in srgb, var(--rule) 40%, transparent); }
td { white-space: nowrap; }
td.prose { white-space: normal; }
.text, .date { text-align: left; }
tr.first > td { border-top: 1px solid var(--rule); }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)); gap: 20px 32px; margin-top: 20px; }
figure { margin: 0; break-inside: avoid; }
figcaption b { display: block; font-weight: 600; }
figcaption span { font-size: 11px; margin-right: 10px; display: inline-block; }
figcaption span::before { content: ''; display: inline-block; width: 12px; border-top: 3px solid var(--line); margin-right: 4px; vertical-align: middle; }
svg text { font-size: 11px; fill: var(--faint); }
.grid { stroke: var(--rule); }
.zero { stroke: var(--faint); }
g path { fill: none; stroke: var(--line); stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round; }
g circle { fill: var(--line); }
.market { --line: CanvasText; }
g.market path { stroke-width: 2.2; }
${COLOURS.map((colour, model) => `.${classOf({ model })} { --line: ${colour}; }`).join('\n')}`;

/** Columns of sentences, which may wrap. */
const PROSE = ['Reason', 'Remark'];

/** The tables whose columns under the models' names hold errors. */
const OF_ERRORS = ['headline', 'errors', 'moneyness', 'maturity', 'atmAndSkew', 'otherSkews', 'nearMoney'];
/** The tables whose plots are of errors' sizes, which an axis cut short of zero would exaggerate. */
const PLOTTED_FROM_ZERO = ['headline', 'nearMoney'];

function tableHtml({ id, columns, rows }: Table, names: readonly string[]): string {
  const header = columns.map(({ header, format }) => {
    return `<th scope="col" class="${format}">${escapeHtml(header).replaceAll('_', '_<wbr>')}</th>`;
  });
  const isRanked = (at: number): boolean => OF_ERRORS.includes(id) && names.includes(columns[at].header);
  const cell = (entry: TableEntry, at: number, isLowest: boolean): string => {
    const { header, format } = columns[at];
    const kind = PROSE.includes(header) ? 'text prose' : format;
    const text = escapeHtml(entryText(entry, format));
    return `<td${typeof entry === 'string' ? ` class="${kind}"` : ''}>${isLowest ? `<b>${text}</b>` : text}</td>`;
  };
  const group = (row: readonly TableEntry[] = []): string =>
    row.filter((_, at) => at === 0 || columns[at].header === 'Market').join();
  const body = rows.map((row, i) => {
    const errors = row.filter((entry, at): entry is number => isRanked(at) && entry !== null);
    const lowest = errors.length > 1 ? Math.min(...errors) : NaN;
    // The labels that a row shares with the one above are not printed again.
    const firstOwn = row.findIndex((entry, at) => entry !== rows[i - 1]?.[at]);
    const cells = row.map((entry, at) => cell(at < firstOwn ? null : entry, at, isRanked(at) && entry === lowest));
    return `<tr${group(row) === group(rows[i - 1]) ? '' : ' class="first"'}>${cells.join('')}</tr>`;
  });
  const table = `<table><thead><tr>${header.join('')}</tr></thead><tbody>\n${body.join('\n')}\n</tbody></table>`;
  return `<div class="scroll" tabindex="0">${table}</div>`;
}

function figureHtml(plot: TimePlot, names: readonly string[], isFromZero: boolean): string {
  const legend = plot.lines.map(
    (line) => `<span class="${classOf(line)}">${line.model === null ? 'Market' : names[line.model]}</span>`,
  );
  return `<figure><figcaption><b>${escapeHtml(plot.title)}</b>${legend.join('')}</figcaption>${svgOf(plot, isFromZero)}</figure>`;
}

/** The report: one file with every table and plot. */
export function pageOf(study: Study): string {
  const [summaries, details] = [summaryTables(study), detailTables(study)];
  const [plots, names] = [plotsByTable(study), modelNames(study)];
  const contents = (table: Table): string => `<p>${escapeHtml(table.note)}</p>\n${tableHtml(table, names)}`;
  const sections = summaries.map((table) => {
    const figures = (plots[table.id] ?? []).map((plot) =>
      figureHtml(plot, names, PLOTTED_FROM_ZERO.includes(table.id)),
    );
    const gallery = figures.length > 0 ? `\n<div class="plots">${figures.join('\n')}</div>` : '';
    return `<section id="${table.id}"><h2>${escapeHtml(table.title)}</h2>\n${contents(table)}${gallery}</section>`;
  });
  const appendices = details.map(
    (table) => `<details id="${table.id}"><summary>${escapeHtml(table.title)}</summary>${contents(table)}</details>`,
  );
  const links = [...summaries, ...details].map(({ id, title }) => `<a href="#${id}">${escapeHtml(title)}</a>`);
  const warned =
    study.warnings.length > 0
      ? `<p class="warning">Warnings: ${study.warnings.length}. The first: ${escapeHtml(study.warnings[0])}</p>`
      : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>CTC study</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>CTC study</h1>
<p>${escapeHtml(describeStudy(study))}</p>
<p>RMSRE is the root mean squared relative error, so 0.05 is 5% of the vol. The lowest error of a row is in bold.</p>
${warned}
<nav>${links.join('')}</nav>
${[...sections, ...appendices].join('\n')}
</main>
</body>
</html>
`;
}
