import { spawnSync } from 'node:child_process';
import { priceExotic } from '../../src/engine/exotics/price';
import type { ExoticTerms } from '../../src/engine/exotics/terms';
import { sensitivityNames } from '../../src/engine/greeks/option';
import { SpxRisk } from '../../src/engine/greeks/spx';
import { prepareQuotes } from '../../src/engine/market/prepare';
import { createModel } from '../../src/engine/models/model';
import type { Model } from '../../src/engine/models/types';
import type { PriceSource } from '../../src/engine/pricing/source';
import { markMarket } from '../../src/engine/surface/build';
import { rawDay, referenceModel } from '../../test/market/fixtures';
import { hasMarketData } from '../../test/support/sharedData';
import { measure, type Row, type Suite } from '../harness';
import { python } from '../quantlib';
import { movedModel } from '../workload';

const DAY = '2023-02-15';
const KNOCK_IN = 'a one-year knock-in put at 80%, daily, to a standard error of 0.5%';
const HESTON = { kappaU: 2, thetaU: 0.04, sigmaU: 0.35, rho: -0.7, u0: 0.03 };

/** Prints milliseconds times the squared standard error, for a put and a call: at its quickest, with monthly steps. */
const QUANTLIB_MONTE_CARLO = `
import QuantLib as ql, time
today = ql.Settings.instance().evaluationDate = ql.Date(2, 1, 2026)
curve = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.0, ql.Actual365Fixed()))
spot = ql.QuoteHandle(ql.SimpleQuote(100))
process = ql.HestonProcess(curve, curve, spot, ${HESTON.u0}, ${HESTON.kappaU}, ${HESTON.thetaU}, ${HESTON.sigmaU}, ${HESTON.rho})
for kind in (ql.Option.Put, ql.Option.Call):
    option = ql.VanillaOption(ql.PlainVanillaPayoff(kind, 100), ql.EuropeanExercise(today + 365))
    option.setPricingEngine(
        ql.MCEuropeanHestonEngine(process, "pseudorandom", timeSteps=12, antitheticVariate=True, requiredSamples=50000, seed=1))
    start = time.perf_counter()
    option.NPV()
    print(1000 * (time.perf_counter() - start) * option.errorEstimate() ** 2)`;

/** At the default settings, with a new source each time so that nothing is cached. */
async function knockInRow(
  work: string,
  sourceOf: (repetition: number) => PriceSource,
  spot: number,
  times: number,
): Promise<Row> {
  const terms: ExoticTerms = {
    spot,
    t: 1,
    type: 'P',
    strike: spot,
    barrier: 0.8 * spot,
    knock: 'in',
    monitor: 'daily',
  };
  let worst = 0;
  const timing = await measure(3, sourceOf, (source) => {
    const { value, standardError } = priceExotic(source, 'barrier', terms).price;
    worst = Math.max(worst, standardError / value);
  });
  if (!(worst < 0.005)) throw new Error(`${work}: the standard error is ${worst} of the price`);
  return { work, ...timing, target: { times, of: 'QF' }, note: `it reaches ${(100 * worst).toFixed(2)}%` };
}

async function againstQuantLib(report: (row: Row) => void): Promise<void> {
  const work = "time to a given standard error, over that of QuantLib's Monte Carlo for the European";
  if (python === undefined) return report({ work, skipped: 'QuantLib is absent' });
  const [put, call] = spawnSync(python, ['-c', QUANTLIB_MONTE_CARLO], { encoding: 'utf8' })
    .stdout.split('\n')
    .map(Number);
  const barriers = [
    { name: 'down-and-in put at 85%', theirs: put, terms: { type: 'P', barrier: 85, knock: 'in' } },
    { name: 'down-and-out call at 85%', theirs: call, terms: { type: 'C', barrier: 85, knock: 'out' } },
    { name: 'up-and-out call at 120%', theirs: call, terms: { type: 'C', barrier: 120, knock: 'out' } },
  ] as const;
  for (const { name, theirs, terms } of barriers) {
    let error = NaN;
    const { warm } = await measure(
      3,
      () => createModel('HESTON', HESTON),
      (model) =>
        (error = priceExotic(model, 'barrier', { spot: 100, t: 1, strike: 100, ...terms }).price.standardError),
    );
    report({
      work: `Heston ${name}, continuous: ${work}`,
      value: (warm * error * error) / theirs,
      unit: '×',
      atMost: 0.2,
    });
  }
}

function changed({ name, parameters, shift, carry }: Model, changes: Record<string, number>): Model {
  return createModel(name, { ...parameters, ...changes }, shift, carry);
}

export const suite: Suite = {
  async run(report) {
    report(
      await knockInRow(`${KNOCK_IN}, Composite JH`, (repetition) => movedModel('COMPOSITE_JH', repetition), 5000, 5),
    );
    if (hasMarketData) {
      const quotes = prepareQuotes(rawDay(DAY));
      const market = () => markMarket(changed(referenceModel(DAY, 'COMPOSITE_JH'), {}), quotes);
      report(await knockInRow(`the same on the market of ${DAY}`, market, market().spot!, 10));
    } else report({ work: 'the same on a market', skipped: 'no market data (set CTC_DATA)' });
    await againstQuantLib(report);

    const correlated = () => changed(referenceModel(DAY, 'GENERAL', true), { rho: -0.9, rhoV: -0.3 });
    const timing = await measure(0, correlated, (model) => {
      const risk = new SpxRisk(model, { spot: 5000, t: 0.25 }, 'P', 4750);
      return [
        risk.greek('theta'),
        risk.greek('modelVega'),
        ...sensitivityNames(model).map((name) => risk.sensitivity(name)),
      ];
    });
    report({ work: 'the GREEKS table of a GENERAL fit with rhoV = −0.3', ...timing });
  },
};
