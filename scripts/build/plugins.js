const { Compilation, sources } = require('webpack');
const { NOTICES_FILE, noticesFor } = require('./notices');

/** A webpack plugin that adds the files that `produce(compilation)` gives, as `{ name: text }`. */
function emitFiles(produce) {
  return (compiler) =>
    compiler.hooks.thisCompilation.tap('ctc', (compilation) =>
      compilation.hooks.processAssets.tap({ name: 'ctc', stage: Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL }, () => {
        for (const [name, text] of Object.entries(produce(compilation))) {
          compilation.emitAsset(name, new sources.RawSource(text));
        }
      }),
    );
}

/** The files that have code in a compilation's output. */
function bundledFiles({ chunks, chunkGraph }) {
  const modules = [...chunks].flatMap((chunk) => chunkGraph.getChunkModules(chunk));
  return modules.flatMap((module) => module.modules ?? [module]).map((module) => module.nameForCondition());
}

const noticesPlugin = () => emitFiles((compilation) => ({ [NOTICES_FILE]: noticesFor(bundledFiles(compilation)) }));

module.exports = { emitFiles, noticesPlugin };
