const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

/** The folders of the packages that these files belong to. */
function packagesOf(paths) {
  const folders = paths.map((path) => path?.match(/^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort();
}

/** Every package that has one of these bundled files, with its licence and notices. Packages with one text share it. */
function noticesFor(paths) {
  const packagesByText = new Map();
  for (const folder of packagesOf(paths)) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
    const text = files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n');
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  const sections = [...packagesByText].map(
    ([text, packages]) => `${packages.join('\n')}\n\n${text || 'These name their licence and ship no text of it.'}\n`,
  );
  const title = 'The scripts in this folder include the following packages, each under its own licence.\n';
  return [title, ...sections].join(`\n${'='.repeat(100)}\n`);
}

module.exports = { NOTICES_FILE, noticesFor };
