/** The manual's function reference, made from the declarations. `npm run docs` writes it. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMarketText } from '../src/engine/surface/format';
import { callIfQuick, FUNCTIONS, signatureOf } from '../src/functions';
import { gridOf, isGrid } from '../src/functions/arguments/ranges';
import type { Argument, FunctionDeclaration, ParameterDeclaration } from '../src/functions/declaration';
import { SAMPLE_HESTON, SAMPLE_MODEL } from '../src/functions/samples';
import type { Cell } from '../src/quotes/cells';

export const REFERENCE_PAGE = join(__dirname, '..', 'docs', 'functions.md');

/** A larger range is written by name, and a larger result is not shown. */
const MOST_CELLS_SHOWN = 14;
const NAMED_MODELS = new Map<Argument, string>([
  [SAMPLE_HESTON, 'heston'],
  [SAMPLE_MODEL, 'model'],
]);

const INTRODUCTION = `# Functions

<!-- Made from the declarations in src/functions by "npm run docs". Edit those. -->

Every function is in the namespace \`CTC\`, and also runs as [\`ctc eval\`](cli.md). [Arguments](arguments.md) has what
they share: units, models, ranges, options, blanks and errors. An argument in [brackets] may be left out.

The examples show four digits. In them \`quotes\` and \`trades\` are tables of synthetic quotes and trades, \`market\` is
\`CTC.MARKET(model, quotes)\`, and two names stand for cells that hold a model:

${[...NAMED_MODELS].map(([text, name]) => `- \`${name}\`: \`${text}\``).join('\n')}`;

const lineOf = ({ name, help }: ParameterDeclaration) => `- \`${name}\`: ${help}`;
const ALL_LINES = FUNCTIONS.flatMap(({ parameters }) =>
  parameters.filter(({ name }) => name !== 'options').map(lineOf),
);
/** Said once, at the top, and not under each function. */
const COMMON_LINES = [...new Set(ALL_LINES)].filter((line) => ALL_LINES.filter((other) => other === line).length >= 3);

const isSmall = (value: Argument) => gridOf(value).flat().length <= MOST_CELLS_SHOWN;

function literal(value: Argument): string {
  if (isGrid(value)) return `{${value.map((row) => row.map(literal).join(',')).join(';')}}`;
  return typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : String(value ?? '').toUpperCase();
}

/** Four digits, which no change within the tolerances should move. */
const rounded = (cell: Cell) => (typeof cell === 'number' ? Number(cell.toPrecision(4)) : cell);

function exampleOf({ name, parameters, example }: FunctionDeclaration): string {
  const args = example();
  const isNamed = (value: Argument): boolean => !isSmall(value) || (typeof value === 'string' && isMarketText(value));
  const nameOf = (value: Argument, { name }: ParameterDeclaration): string =>
    name === 'model' && typeof value === 'string' ? 'market' : name;
  const written = args.map(
    (value, i) => NAMED_MODELS.get(value) ?? (isNamed(value) ? nameOf(value, parameters[i]) : literal(value)),
  );
  const formula = `\`=CTC.${name}(${written.join(', ')})\``;
  const result = callIfQuick(name, args);
  if (result === null) return formula;
  const shown = isGrid(result) ? result.map((row) => row.map(rounded)) : rounded(result);
  const isProse = isGrid(result) && result.flat().some((cell) => typeof cell !== 'number');
  return isProse || !isSmall(result) ? `${formula} spills a table.` : `${formula} gives \`${literal(shown)}\`.`;
}

function sectionOf(declaration: FunctionDeclaration): string {
  const { name, summary, parameters, remarks } = declaration;
  const list = parameters
    .map(lineOf)
    .filter((line) => !COMMON_LINES.includes(line))
    .join('\n');
  const parts = [`### ${name}`, `\`${signatureOf(declaration)}\``, summary, list, remarks, exampleOf(declaration)];
  return parts.filter(Boolean).join('\n\n');
}

export function functionReference(): string {
  const categories = [...new Set(FUNCTIONS.map(({ category }) => category))];
  const within = (category: string) => FUNCTIONS.filter((declaration) => declaration.category === category);
  const links = (category: string) => within(category).map(({ name }) => `[${name}](#${name.toLowerCase()})`);
  const contents = categories.map((category) => `- **${category}**: ${links(category).join(', ')}`).join('\n');
  const chapters = categories.flatMap((category) => [`## ${category}`, ...within(category).map(sectionOf)]);
  return `${[INTRODUCTION, contents, '## Common arguments', COMMON_LINES.join('\n'), ...chapters].join('\n\n')}\n`;
}

if (require.main === module) writeFileSync(REFERENCE_PAGE, functionReference());
