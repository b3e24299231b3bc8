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

/** AssemblyScript takes `@inline` on a function, but Prettier and ESLint do not. So it is added here. */
function sourceOf(path) {
  const text = readFileSync(path, 'utf8');
  return basename(path) === 'complex.ts' ? text.replace(/^(export )?function /gm, '@inline $&') : text;
}

async function compileKernels() {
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
