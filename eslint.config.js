const js = require('@eslint/js');
const globals = require('globals');
const tseslint = require('typescript-eslint');

/** Each layer may import only those before it. */
const LAYERS = ['engine', 'quotes', 'functions', 'runtime', 'taskpane', 'hosts'];
/** The same inside the engine. Folders that share a floor may not import each other either. */
const FLOORS = [
  ['math'],
  ['processes'],
  ['models'],
  ['spx', 'vix'],
  ['simulation'],
  ['paper'],
  ['methods'],
  ['market'],
  ['calibration', 'surface'],
  ['pricing'],
  ['greeks'],
  ['exotics'],
  ['check', 'book', 'study'],
];
/** What a folder may not import although it lies on an earlier floor: cleaning quotes takes no model. */
const UNKNOWN_TO = { market: ['processes', 'models', 'spx', 'vix', 'simulation', 'paper', 'methods'] };
const HOST_GLOBALS = ['Office', 'Excel', 'CustomFunctions', 'OfficeRuntime', 'process', 'Buffer'];
const PAGE_GLOBALS = ['window', 'document', 'fetch', 'XMLHttpRequest'];

const folderPattern = (folders) => `^(\\.\\.?/)+(${folders.join('|')})/`;

const layerPatterns = (layer) => [
  {
    regex: `^(\\.\\./)+(${LAYERS.slice(LAYERS.indexOf(layer) + 1).join('|')})(/|$)`,
    message: `src/${layer} imports only the layers before it: ${LAYERS.join(' < ')}.`,
  },
  { regex: '^node:', message: 'Only src/hosts may use Node.' },
];

const layerRules = LAYERS.slice(0, -1).map((layer) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': ['error', { patterns: layerPatterns(layer) }],
    'no-restricted-globals': ['error', ...HOST_GLOBALS, ...(layer === 'taskpane' ? [] : PAGE_GLOBALS)],
  },
}));

function engineRule(files, forbidden, message) {
  const patterns = [...layerPatterns('engine'), { regex: folderPattern(forbidden), message }];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const floorRules = FLOORS.flatMap((floor, index) =>
  floor.map((folder) => {
    const forbidden = [...FLOORS.slice(index).flat(), ...(UNKNOWN_TO[folder] ?? [])].filter((name) => name !== folder);
    return engineRule(`src/engine/${folder}/**`, forbidden, `engine/${folder} may not import ${forbidden.join(', ')}.`);
  }),
);

module.exports = tseslint.config(
  { ignores: ['dist', 'coverage', '.cache'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layerRules,
  ...floorRules,
  engineRule('src/engine/*.ts', FLOORS.slice(2).flat(), 'What every floor shares imports only math and processes.'),
  { files: ['test/**', 'bench/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['**/*.{js,cjs,mjs}'],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
