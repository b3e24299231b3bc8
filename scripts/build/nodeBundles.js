const { rmSync, writeFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { build } = require('esbuild');
const { NOTICES_FILE, noticesFor } = require('./notices');

const ROOT = resolve(__dirname, '../..');
const ENTRIES = { cli: { ctc: 'src/hosts/cli/main.ts' }, library: { index: 'src/index.ts' } };

/**
 * Bundles those of the targets that run in Node, with their worker. Each file holds all that it needs in one scope, so
 * that the engine's functions call each other directly, and is left unminified so that a stack trace can be read.
 */
async function bundleForNode(targets, folder) {
  const wanted = targets.flatMap((target) => ENTRIES[target] ?? []);
  if (wanted.length === 0) return;
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: Object.assign({ worker: 'src/hosts/cli/worker.ts' }, ...wanted),
    outdir: folder,
    bundle: true,
    platform: 'node',
    target: 'node20',
    metafile: true,
  });
  const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  writeFileSync(join(folder, NOTICES_FILE), noticesFor(bundled.map((path) => resolve(ROOT, path))));
  if (targets.includes('library')) require('./library').finishLibrary(folder);
}

module.exports = { bundleForNode };
