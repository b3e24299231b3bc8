// Usage: node scripts/build.js [TARGET...] [--out FOLDER]
// Installs the packages if they are missing, then builds whatever has changed. Until then it may use only Node itself.
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { parseArgs, promisify } = require('node:util');
const { updateKernels } = require('./build/kernels');
const { stampOf } = require('./build/stamp');

const ROOT = resolve(__dirname, '..');
/** Each target, with a file that shows it to be there. */
const TARGETS = {
  cli: 'node/ctc.js',
  library: 'node/index.mjs',
  addin: 'web/taskpane.html',
  workbook: 'web/index.html',
};
const INPUTS = [
  'src',
  'assets',
  'scripts',
  'manifest.xml',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'webpack.config.js',
];

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

function isInstalled() {
  const locked = readJson(join(ROOT, 'package-lock.json')).packages;
  const installed = readJson(join(ROOT, 'node_modules/.package-lock.json')).packages ?? {};
  return Object.entries(locked).every(
    ([path, { version, optional, devOptional, peer }]) =>
      path === '' || optional || devOptional || peer || installed[path]?.version === version,
  );
}

function install() {
  // No package here needs an install script, and without them `prepare` does not start this build a second time.
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund';
  if (spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] }).status !== 0) {
    throw new Error(`"${command}" failed.`);
  }
}

async function bundlePages(targets, out) {
  const configs = require('../webpack.config')({ targets, out });
  if (configs.length === 0) return;
  const compiler = require('webpack')(configs);
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  const report = stats.hasErrors() || stats.hasWarnings() ? stats.toString('errors-warnings') : '';
  if (stats.hasErrors()) throw new Error(report);
  if (report) console.error(report);
}

async function main() {
  const { values, positionals } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true });
  const targets = positionals.length > 0 ? positionals : Object.keys(TARGETS);
  const unknown = targets.find((target) => !(target in TARGETS));
  if (unknown) throw new Error(`There is no target "${unknown}"; use ${Object.keys(TARGETS).join(', ')}.`);
  const out = values.out ? resolve(values.out) : join(ROOT, 'dist');

  const stampFile = join(out, '.built.json');
  if (!isInstalled()) install();
  await updateKernels();
  const stamp = stampOf(INPUTS);
  const built = readJson(stampFile);
  if (targets.every((target) => built[target] === stamp && existsSync(join(out, TARGETS[target])))) return;

  console.error(`Building ${targets.join(', ')}…`);
  rmSync(stampFile, { force: true });
  await require('./build/nodeBundles').bundleForNode(targets, join(out, 'node'));
  await bundlePages(targets, out);
  writeFileSync(stampFile, JSON.stringify({ ...built, ...Object.fromEntries(targets.map((name) => [name, stamp])) }));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
