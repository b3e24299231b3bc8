const { join, resolve } = require('node:path');
const CopyPlugin = require('copy-webpack-plugin');
const { EsbuildPlugin } = require('esbuild-loader');
const HtmlPlugin = require('html-webpack-plugin');
const CssPlugin = require('mini-css-extract-plugin');
const { require: requireTypeScript } = require('tsx/cjs/api');
const webpack = require('webpack');
const { emitFiles, noticesPlugin } = require('./scripts/build/plugins');

const SYNTAX = 'es2022';

const PAGES = {
  addin: { entry: { functions: './src/hosts/excel/main.ts' }, template: 'excel', filename: 'taskpane.html' },
  workbook: { entry: { workbook: './src/hosts/browser/main.ts' }, template: 'browser', filename: 'index.html' },
};

function common(name, rules = []) {
  return {
    name,
    mode: 'production',
    context: __dirname,
    devtool: false,
    performance: false,
    resolve: { extensions: ['.ts', '.tsx', '.js', '.json'] },
    module: { rules: [{ test: /\.tsx?$/, loader: 'esbuild-loader', options: { target: SYNTAX } }, ...rules] },
    // webpack's own minifier breaks Univer.
    optimization: { minimizer: [new EsbuildPlugin({ target: SYNTAX, css: true, legalComments: 'none' })] },
    cache: {
      type: 'filesystem',
      name,
      cacheDirectory: resolve(__dirname, '.cache/webpack'),
      buildDependencies: { config: [__filename] },
    },
  };
}

/** The Web Worker is compiled alone, so that the engine's hot loops share one scope and call each other directly. */
function webWorker(web, onBuilt) {
  return {
    ...common('worker'),
    target: 'webworker',
    entry: './src/hosts/web/worker.ts',
    output: {
      path: join(web, 'worker'),
      filename: '[contenthash].js',
      publicPath: '',
      clean: true,
      asyncChunks: false,
    },
    plugins: [
      noticesPlugin(),
      ({ hooks }) =>
        hooks.done.tap('ctc', ({ compilation }) => onBuilt(compilation.entrypoints.get('main').getFiles()[0])),
    ],
  };
}

function webPages(web, targets, workerFile) {
  const { FUNCTION_OUTLINES, siteFiles } = requireTypeScript('./src/hosts/site/files.ts', __filename);
  const { contentSecurityPolicy } = requireTypeScript('./src/hosts/site/policy.ts', __filename);
  const pages = targets.map((target) => PAGES[target]);
  const config = common(targets.join('-'), [{ test: /\.css$/, use: [CssPlugin.loader, 'css-loader'] }]);
  return {
    ...config,
    target: 'web',
    dependencies: ['worker'],
    entry: Object.assign({}, ...pages.map((page) => page.entry)),
    output: { path: web, chunkFilename: 'chunks/[name].[contenthash].js', clean: { keep: /^worker\// } },
    optimization: { ...config.optimization, concatenateModules: false },
    plugins: [
      new webpack.DefinePlugin({ FUNCTION_OUTLINES: JSON.stringify(FUNCTION_OUTLINES) }),
      new CssPlugin(),
      new CopyPlugin({ patterns: ['assets/*.{png,svg}', 'manifest.xml'] }),
      emitFiles(siteFiles),
      noticesPlugin(),
      ...pages.map(
        ({ entry, template, filename }) =>
          new HtmlPlugin({
            template: `src/hosts/${template}/page.html`,
            filename,
            chunks: Object.keys(entry),
            // Office.js tells Excel that the functions are ready once the page is parsed, so ours must not be deferred.
            scriptLoading: 'blocking',
            hash: true,
            cache: false,
            templateParameters: () => ({ policy: contentSecurityPolicy(filename), worker: `worker/${workerFile()}` }),
          }),
      ),
    ],
  };
}

/** The compilers for those of the targets that are web pages. `scripts/build.js` lists the targets and runs this. */
module.exports = ({ targets, out }) => {
  const pages = Object.keys(PAGES).filter((page) => targets.includes(page));
  if (pages.length === 0) return [];
  let workerFile;
  const web = join(out, 'web');
  return [webWorker(web, (file) => (workerFile = file)), webPages(web, pages, () => workerFile)];
};
