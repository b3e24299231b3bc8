/**
 * Compares each of the paper's methods with the default pricer, at 200,000 paths and a new seed for each smile:
 * `npx tsx bench/methods.ts [method…]`. It takes about ten minutes, and fails if a smile misses its tolerance twice.
 */
import { AccuracyError, InputError } from '../src/engine/errors';
import { formatModel } from '../src/engine/models/text';
import { GAPS, largest } from '../test/paper/comparison';
import { EXTREME_MODELS, FITTED_MODELS, ORDINARY_MODELS, TWO_FACTOR_MODELS } from '../test/paper/referenceModels';

const PATHS = 200_000;
const LIMITS = { cos: 1e-6, erf: 1e-5, exact: 4, spxSimulation: 4, vixSimulation: 4 };
const EXPIRIES = [7 / 365, 0.25, 1];
const GROUPS = [
  { group: 'ordinary', models: ORDINARY_MODELS, pathExpiries: [7 / 365, 1] },
  { group: 'fitted', models: FITTED_MODELS, pathExpiries: [0.1] },
  { group: 'two factors', models: TWO_FACTOR_MODELS, pathExpiries: [0.1] },
  { group: 'extreme', models: EXTREME_MODELS, pathExpiries: [0.1] },
];

const asked = process.argv.slice(2);
const methods = (Object.keys(GAPS) as (keyof typeof GAPS)[]).filter((name) => !asked.length || asked.includes(name));

console.log('| method | parameters | smiles | refused | largest gap | root mean square |\n|---|---|---|---|---|---|');
for (const method of methods) {
  let seed = 0;
  for (const { group, models, pathExpiries } of GROUPS) {
    const smiles: number[][] = [];
    let refused = 0;
    for (const model of models) {
      for (const t of method.endsWith('Simulation') ? pathExpiries : EXPIRIES) {
        const report = (what: string): void => console.error(`${method}, ${formatModel(model)}, t = ${t}: ${what}`);
        try {
          const gaps = GAPS[method](model, t, { paths: PATHS, seed: ++seed });
          smiles.push(gaps);
          if (largest(gaps) < LIMITS[method]) continue;
          report(gaps.map((gap) => gap.toPrecision(2)).join(' '));
          // Among thousands of prices chance alone puts one past four standard errors, but not twice running.
          const again = GAPS[method](model, t, { paths: PATHS, seed: PATHS + seed });
          if (!(largest(again) < LIMITS[method])) process.exitCode = 1;
        } catch (error) {
          if (error instanceof InputError && error.message.startsWith('method is')) continue;
          if (!(error instanceof AccuracyError)) throw error;
          refused++;
          report(error.message);
        }
      }
    }
    const gaps = smiles.flat();
    const figures = [largest(gaps), Math.hypot(...gaps) / Math.sqrt(gaps.length)].map((gap) => gap.toPrecision(2));
    console.log(`| ${[method, group, smiles.length, refused, ...figures].join(' | ')} |`);
  }
}
