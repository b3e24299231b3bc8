// Compiles kernels/ into src/engine/math/kernelCode.ts, which is kept in the repository so that tests and tools can run
// the source as it stands. `node scripts/build/kernels.js` compiles it whether or not the kernels have changed.
const { readFileSync, writeFileSync } = require('node:fs');
const { basename, join, resolve } = require('node:path');
const { stampOf } = require('./stamp');

const ROOT = resolve(__dirname, '../..');
const OUTPUT = join(ROOT, 'src/engine/math/kernelCode.ts');
/** In pages of 64 kB. It never grows, so the host's views of it stay valid, and a page costs nothing until it is used. */
const MEMORY = '640';

const sourceStamp = () => stampOf(['kernels', 'scripts/build/kernels.js']);

/** AssemblyScript takes `@inline` on a function, but Prettier and ESLint do not. So it is added here, to the small ones. */
function sourceOf(path) {
  const text = readFileSync(path, 'utf8');
  return basename(path) === 'complex.ts' ? text.replace(/^(export )?function (?!exp|logOf)/gm, '@inline $&') : text;
}

/**
 * Moves the comparison of every counting loop under this syntax node to the loop's end: `do body while ((step, test))`, entered
 * once if the test holds. V8 lifts what does not change out of such a loop, and sinks it into any other.
 */
function rotateLoops(node, syntax) {
  const { Node, NodeKind } = syntax;
  for (const child of Object.values(node).flat()) if (child instanceof Node) rotateLoops(child, syntax);
  if (node.kind !== NodeKind.For || node.condition?.kind !== NodeKind.Binary || !node.incrementor) return;
  const { body, condition, incrementor, range } = node;
  const loop = Node.createDoStatement(body, Node.createCommaExpression([incrementor, condition], range), range);
  node.body = Node.createBlockStatement([loop, Node.createBreakStatement(null, range)], range);
  node.incrementor = null;
}

async function compileKernels() {
  const syntax = await import('assemblyscript');
  const { default: asc } = await import('assemblyscript/asc');
  asc.libraryFiles.vector = sourceOf(join(ROOT, 'kernels/operators.ts'));
  let binary;
  const { error, stderr } = await asc.main(
    [
      ...['kernels/index.ts', '--baseDir', ROOT, '--outFile', 'kernels.wasm', '-O3', '--debug', '--noAssert'],
      ...[
        '--enable',
        'simd',
        '--disableWarning',
        '112',
        '--runtime',
        'stub',
        '--initialMemory',
        MEMORY,
        '--maximumMemory',
        MEMORY,
      ],
    ],
    {
      transforms: [
        { afterParse: ({ sources }) => sources.forEach((source) => source.isLibrary || rotateLoops(source, syntax)) },
      ],
      readFile: (file, folder) => (file.endsWith('.ts') ? sourceOf(resolve(folder, file)) : null),
      writeFile: (_, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`${stderr}${error.message}`);
  writeFileSync(
    OUTPUT,
    `// Compiled by \`npm run build\` from kernels/ (${sourceStamp()}). Do not edit.\n` +
      `export const KERNEL_CODE: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}

/** Compiles the kernels if they have changed. */
async function updateKernels() {
  if (!readFileSync(OUTPUT, 'utf8').includes(sourceStamp())) await compileKernels();
}

if (require.main === module) void compileKernels();
module.exports = { updateKernels };
