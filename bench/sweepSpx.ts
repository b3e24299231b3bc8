/**
 * The long form of the SPX property test: `npx tsx bench/sweepSpx.ts [count] [first seed] [model]`. With no model it
 * takes those of one factor in turn. Each parameter set is checked for arbitrage, and repriced with twice the nodes per
 * panel and tighter tolerances.
 */
import { AccuracyError, orRefusal } from '../src/engine/errors';
import { dynamicsOf } from '../src/engine/models/model';
import { modelDefinition } from '../src/engine/models/registry';
import { formatModel } from '../src/engine/models/text';
import { fourierSlice } from '../src/engine/spx/fourier';
import { accuracyOf, type Precision } from '../src/engine/spx/precision';
import { arbitragesOf, tenDeviations } from '../test/spx/invariants';
import { boxCase } from '../test/support/boxModels';

const BUDGET = 3e7;
const DOUBLED: Precision = {
  central: [
    [accuracyOf(1e-12, 32, BUDGET), accuracyOf(1e-10, 32, BUDGET)],
    [accuracyOf(2e-11, 32, BUDGET), accuracyOf(2e-9, 32, BUDGET)],
    [accuracyOf(2e-10, 32, BUDGET), accuracyOf(2e-8, 32, BUDGET)],
  ],
  sharp: accuracyOf(1e-13, 32, BUDGET),
  wings: [accuracyOf(5e-13, 32, BUDGET / 10)],
  clockTolerance: 3e-15,
  margin: 300,
};
const PROMISED = { price: 1e-8, vol: 1e-6, digital: 1e-7, density: 1e-5 };
type Quantity = keyof typeof PROMISED;

const [count = 10_000, first = 1] = process.argv.slice(2, 4).map(Number);
const definition = process.argv[4] ? modelDefinition(process.argv[4]) : undefined;
const worst = { price: 0, vol: 0, digital: 0, density: 0 };
const refused = { price: 0, vol: 0, digital: 0, density: 0 };
let [values, faults] = [0, 0];
let slowest = { milliseconds: 0, seed: 0, quantity: '' };

for (let seed = first; seed < first + count; seed++) {
  const { model, t } = boxCase(seed, definition);
  const report = (what: string) => console.log(`seed ${seed}: ${what}\n  t=${t} ${formatModel(model)}`);
  const arbitrages = orRefusal(() => arbitragesOf(model, t));
  if (arbitrages instanceof AccuracyError) {
    refused.price++;
    report(arbitrages.message);
    continue;
  }
  const problems = new Set(arbitrages);
  const [slice, doubled] = [fourierSlice(dynamicsOf(model), t), fourierSlice(dynamicsOf(model), t, DOUBLED)];
  for (const k of tenDeviations(slice).filter((_, index) => index % 2 === 0)) {
    const read: Record<Quantity, (law: typeof slice) => number> = {
      price: (law) => law.outOfTheMoney(k),
      vol: (law) => law.totalVol(k) / Math.sqrt(t),
      digital: (law) => law.above(k),
      density: (law) => law.density(k),
    };
    values++;
    for (const quantity of Object.keys(read) as Quantity[]) {
      const start = process.cpuUsage();
      const value = orRefusal(() => read[quantity](slice));
      const { user, system } = process.cpuUsage(start);
      const milliseconds = Math.round((user + system) / 1000);
      if (milliseconds > slowest.milliseconds) slowest = { milliseconds, seed, quantity };
      if (value instanceof AccuracyError) {
        refused[quantity]++;
        continue;
      }
      const finer = orRefusal(() => read[quantity](doubled));
      if (finer instanceof AccuracyError) continue;
      const gap = Math.abs(value - finer) / (quantity === 'density' ? Math.max(1, finer) : 1);
      worst[quantity] = Math.max(worst[quantity], gap);
      if (!(gap < PROMISED[quantity])) problems.add(`${quantity} at ${k} is ${value}, and ${finer} when doubled`);
    }
  }
  if (problems.size > 0) {
    faults++;
    report([...problems].slice(0, 3).join('; '));
  }
}
console.log({ sets: count, values, faults, worst, refused, slowest });
process.exitCode = faults > 0 ? 1 : 0;
