import { marked } from 'marked';
import type { FunctionDeclaration } from '../../functions/declaration';
import { signatureOf } from '../../functions/index';
import { escapeHtml } from '../html';
import { contentSecurityPolicy } from './policy';

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.5 'Segoe UI', system-ui, sans-serif }
  body { max-width: 54rem; margin: auto; padding: 1rem }
  section { border-top: 1px solid #8886; margin-top: 1.5rem }
  code { font: 0.92em Consolas, Menlo, monospace; overflow-wrap: anywhere }
  table { border-collapse: collapse }
  th, td { padding: 0.2rem 1rem 0.2rem 0; text-align: left; vertical-align: top }
  td:first-child code { white-space: nowrap }`;

const INTRODUCTION = `Years, rates and volatilities are decimals, so 0.2 is 20%. SPX prices are in index points, and VIX
  levels, strikes and prices in VIX points. A model is a parameter block or its one-line text. An argument in [brackets]
  may be left out. A cell that shows #VALUE! or #N/A has a message that says why: select it to see. Goal Seek and
  Data Tables do not work with these functions: use BLACK_IV, STRIKE or CALIBRATE to solve, and a range or SCENARIO for a table.`;

function sectionOf(declaration: FunctionDeclaration): string {
  const { name, summary, parameters, remarks = '' } = declaration;
  const rows = parameters.map(({ name, help }) => `<tr><td><code>${name}</code></td><td>${escapeHtml(help)}</td></tr>`);
  return `<section id="${name}">
<h2>CTC.${name}</h2>
<p>${escapeHtml(summary)}</p>
<p><code>=CTC.${signatureOf(declaration)}</code></p>
<table>${rows.join('\n')}</table>
${marked.parse(remarks, { async: false })}</section>`;
}

/** The page behind Excel's "Help on this function", with an anchor for each name. */
export function helpPage(declarations: readonly FunctionDeclaration[]): string {
  const index = [...new Set(declarations.map(({ category }) => category))].map((category) => {
    const names = declarations.filter((declaration) => declaration.category === category).map(({ name }) => name);
    return `<tr><th>${category}</th><td>${names.map((name) => `<a href="#${name}">${name}</a>`).join(', ')}</td></tr>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy('help.html')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>CTC functions</title>
<link rel="icon" href="assets/icon.svg">
<style>${STYLE}</style>
<main>
<h1>CTC functions</h1>
<p>${INTRODUCTION}</p>
<table>${index.join('\n')}</table>
${declarations.map(sectionOf).join('\n')}
</main>
</html>
`;
}
